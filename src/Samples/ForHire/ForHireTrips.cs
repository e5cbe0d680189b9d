using Warehouse.Database;
using Warehouse.Samples.Taxis;

namespace Warehouse.Samples.ForHire;

/// <summary>Draws a month's for-hire trips, hour by hour, on the taxis' zones and in their traffic.</summary>
internal sealed class ForHireTrips
{
    /// <summary>A small sample has only the last months and half the rows, so that the demo stays quick.</summary>
    private const int MonthsInSmallSample = 3;
    private const double HighVolumeShare = 0.88;

    private static readonly ForHireCompany Uber = new("HV0003", "B02764", WaitMinutes: 4, PayShare: 0.78);
    private static readonly ForHireCompany Lyft = new("HV0005", "B02510", WaitMinutes: 4.6, PayShare: 0.73);
    private static readonly ForHireCompany Via = new("HV0004", "B02800", WaitMinutes: 8, PayShare: 0.84);
    private static readonly ForHireCompany CarService = new("", "B09001", WaitMinutes: 10, PayShare: 0.8);

    private readonly City city;
    private readonly TaxiZones zones;
    private readonly double tripsPerLevel;

    public ForHireTrips(City city)
    {
        this.city = city;
        zones = new(city);
        var isSmall = city.Rows <= SampleOptions.DefaultRows;
        Months = isSmall ? [.. city.Months.TakeLast(MonthsInSmallSample)] : city.Months;
        var rows = isSmall ? city.Rows / 2.0 : city.Rows;
        tripsPerLevel = rows / Months.SelectMany(city.HoursIn).Sum(Traffic.Demand);
    }

    public IReadOnlyList<DateOnly> Months { get; }

    public IEnumerable<ForHireTrip> In(DateOnly month, bool isHighVolume)
    {
        var random = city.RandomFor(isHighVolume ? "high-volume trips" : "other for-hire trips", month.DayNumber);
        var share = isHighVolume ? HighVolumeShare : 1 - HighVolumeShare;
        foreach (var hour in city.HoursIn(month))
        {
            for (var left = random.Poisson(share * tripsPerLevel * Traffic.Demand(hour)); left > 0; left--)
            {
                var company = isHighVolume ? DrawCompany(random) : CarService;
                yield return SometimesSpoiled(Draw(hour, company, random), random);
            }
        }
    }

    private static ForHireCompany DrawCompany(SeededRandom random) =>
        random.Below(100) switch
        {
            < 68 => Uber,
            < 96 => Lyft,
            _ => Via,
        };

    /// <summary>Gives 10 trips in 2,000 a fault of the publisher's rows.</summary>
    private static ForHireTrip SometimesSpoiled(ForHireTrip trip, SeededRandom random) =>
        random.Below(2000) switch
        {
            >= 10 => trip,
            < 1 => trip with { DroppedOffAt = trip.PickedUpAt.AddMinutes(-70) },
            < 5 => trip with { DroppedOffAt = trip.PickedUpAt.AddSeconds(20), Seconds = 20 },
            < 6 => trip with { Miles = 900 },
            < 8 => trip with { Fare = -trip.Fare },

            // Booked ahead, and picked up early.
            _ => trip with { RequestedAt = trip.PickedUpAt.AddMinutes(5) },
        };

    private ForHireTrip Draw(CityHour hour, ForHireCompany company, SeededRandom random)
    {
        var from = zones.Origin(isYellow: random.Chance(0.4), random);
        var to = zones.Destination(from, random);
        var miles = Math.Round(0.5 + random.Fraction() + from.MilesTo(to), 2);
        var mph = (from.Mph + to.Mph) / 2 * Traffic.Flow(hour) * Math.Exp(0.14 * random.Normal());
        var seconds = 60 + (int)(3600 * miles / mph);

        var isWheelchairRequested = random.Chance(0.01);
        var usualWait = 60 * company.WaitMinutes * (isWheelchairRequested ? 1.7 : 1);
        var waitSeconds = (int)(usualWait * Math.Exp(0.45 * random.Normal()));
        var pickedUpUtc = hour.Utc.AddSeconds(random.Below(3600));

        var fare = 3 + (1.6 * miles) + (0.65 * seconds / 60);
        var isSharedRequested = random.Chance(company == Via ? 0.7 : 0.08);
        return new(
            company,
            RequestedAt: NewYorkTime.FromUtc(pickedUpUtc.AddSeconds(-waitSeconds)),
            PickedUpAt: NewYorkTime.FromUtc(pickedUpUtc),
            DroppedOffAt: NewYorkTime.FromUtc(pickedUpUtc.AddSeconds(seconds)),
            from,
            to,
            miles,
            seconds
        )
        {
            Fare = fare,
            Tip = random.Chance(0.18) ? 0.2 * fare : 0,
            IsSharedRequested = isSharedRequested,
            IsSharedMatched = isSharedRequested && random.Chance(0.6),
            IsWheelchairRequested = isWheelchairRequested,
            IsWheelchairVehicle = isWheelchairRequested || random.Chance(0.06),
        };
    }
}
