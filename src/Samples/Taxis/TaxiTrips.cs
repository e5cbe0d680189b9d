using Warehouse.Database;
using Warehouse.Samples.Zones;

namespace Warehouse.Samples.Taxis;

/// <summary>Draws a month's trips of one colour, hour by hour.</summary>
internal sealed class TaxiTrips(City city, TaxiZones zones, IReadOnlyList<DateOnly> months)
{
    private const double YellowShare = 0.85;

    private readonly double tripsPerLevel = city.Rows / months.SelectMany(city.HoursIn).Sum(Traffic.Demand);

    public ZoneMap Map => zones.Map;

    public IEnumerable<TaxiTrip> In(TaxiEdition edition)
    {
        var random = city.RandomFor($"{edition.Colour} taxi trips", edition.Month.DayNumber);
        var share = edition.IsYellow ? YellowShare : 1 - YellowShare;
        foreach (var hour in city.HoursIn(edition.Month))
        {
            var flow = Traffic.Flow(hour);
            var isNearClockChange = hour.IsNearClockChange;
            for (var left = random.Poisson(share * tripsPerLevel * Traffic.Demand(hour)); left > 0; left--)
            {
                var trip = Draw(hour, flow, isNearClockChange, edition, random);
                if (random.Chance(TaxiFaults.ReversalRate))
                {
                    trip = TaxiFaults.Disputed(trip);
                    yield return trip with
                    {
                        Bill = trip.Bill.Negated(),
                    };
                    yield return trip;
                }
                else
                {
                    yield return TaxiFaults.Sometimes(trip, random);
                }
            }
        }
    }

    private static int DrawPassengers(SeededRandom random) =>
        random.Below(100) switch
        {
            0 => 0,
            < 73 => 1,
            < 89 => 2,
            < 94 => 3,
            < 97 => 4,
            _ => 5,
        };

    private static int DrawPayment(SeededRandom random) =>
        random.Below(200) switch
        {
            0 => TaxiCodes.NoCharge,
            1 => TaxiCodes.Dispute,
            < 56 => TaxiCodes.Cash,
            _ => TaxiCodes.Card,
        };

    private TaxiTrip Draw(CityHour hour, double flow, bool isNearClockChange, TaxiEdition edition, SeededRandom random)
    {
        var from = zones.Origin(edition.IsYellow, random);
        var to = zones.Destination(from, random);
        var miles = Math.Round(
            0.5 + (0.5 * random.Fraction()) + (from.MilesTo(to) * (0.85 + (0.2 * random.Fraction()))),
            2
        );
        var mph = (from.Mph + to.Mph) / 2 * flow * Math.Exp(0.14 * random.Normal());
        var seconds = 30 + (int)(3600 * miles / mph);
        var start = TimeSpan.FromSeconds(random.Below(3600));
        var end = start + TimeSpan.FromSeconds(seconds);
        var isBooked = random.Chance(edition.IsYellow ? 0.02 : 0.06);
        var trip = new TaxiTrip(
            Vendor: random.Chance(0.3) ? 1 : 2,
            PickedUpAt: hour.Local + start,
            DroppedOffAt: isNearClockChange ? NewYorkTime.FromUtc(hour.Utc + end) : hour.Local + end,
            from,
            to,
            miles,
            Passengers: isBooked ? null : DrawPassengers(random),
            RateCode: isBooked ? null : TaxiMeter.RateCode(from, to, edition.IsYellow, random),
            Payment: isBooked ? null : DrawPayment(random)
        );
        return trip with { Bill = TaxiMeter.Bill(trip, seconds, hour.IsDayOff, edition, random) };
    }
}
