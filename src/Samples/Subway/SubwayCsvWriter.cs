using System.Globalization;
using System.Text;
using Warehouse.Samples.Events;
using Warehouse.Samples.Writing;

namespace Warehouse.Samples.Subway;

/// <summary>
/// Writes generated ridership in the MTA's CSV layout: a line for each hour, station and fare class that had riders.
/// </summary>
internal sealed class SubwayCsvWriter
{
    private static readonly (byte[] Text, double Share)[] Fares =
    [
        Fare("omny", "OMNY - Full Fare", 0.3),
        Fare("metrocard", "Metrocard - Full Fare", 0.2),
        Fare("metrocard", "Metrocard - Unlimited 30-Day", 0.12),
        Fare("metrocard", "Metrocard - Seniors & Disability", 0.06),
        Fare("metrocard", "Metrocard - Unlimited 7-Day", 0.08),
        Fare("metrocard", "Metrocard - Fair Fare", 0.05),
        Fare("metrocard", "Metrocard - Other", 0.05),
        Fare("metrocard", "Metrocard - Students", 0.05),
        Fare("omny", "OMNY - Seniors & Disability", 0.05),
        Fare("omny", "OMNY - Other", 0.04),
    ];

    private readonly City city;
    private readonly int linesPerHour;
    private readonly int faresPerStation;
    private readonly SubwayStation[] stations;
    private readonly Dictionary<(int StationNumber, DateTime Hour), double> crowds;

    public SubwayCsvWriter(City city, long linesPerHour)
    {
        this.city = city;
        this.linesPerHour = (int)Math.Max(4, linesPerHour);
        faresPerStation = Math.Clamp(this.linesPerHour / 5, 2, Fares.Length);
        stations =
        [
            .. Enumerable
                .Range(0, ((this.linesPerHour - 1) / faresPerStation) + 1)
                .Select(number => new SubwayStation(number, city.RandomFor("subway station", number))),
        ];
        crowds = CityEvent
            .AllIn(city)
            .SelectMany(listed => listed.Crowd(), (listed, crowd) => ((listed.StationNumber, crowd.Hour), crowd.Riders))
            .ToDictionary();
    }

    private static (byte[], double) Fare(string payment, string name, double share) =>
        (Encoding.UTF8.GetBytes($"\"{payment}\",\"{name}\",\""), share);

    /// <param name="isRevised">Adds 2% more riders.</param>
    public long Write(Stream stream, IEnumerable<CityHour> hours, bool isRevised)
    {
        using var line = new LineWriter(stream);
        line.Text("\"transit_timestamp\",\"transit_mode\",\"station_complex_id\","u8)
            .Text("\"station_complex\",\"borough\",\"payment_method\","u8)
            .Text("\"fare_class_category\",\"ridership\",\"transfers\",\"latitude\",\"longitude\",\"Georeference\""u8)
            .EndLine("\n"u8);
        long rows = 0;
        foreach (var hour in hours)
        {
            // Each hour has its own random numbers, so that a revision differs only by the riders that it adds.
            var random = city.RandomFor("subway", hour.Utc.Ticks);
            var time = Encoding.UTF8.GetBytes(
                hour.Local.ToString("'\"'MM/dd/yyyy hh:mm:ss tt'\",'", CultureInfo.InvariantCulture)
            );
            var mean = 0.0;
            for (var slot = 0; slot < linesPerHour; slot++)
            {
                var station = stations[slot / faresPerStation];
                var fare = slot % faresPerStation;
                var isNextStation = fare == 0;
                if (isNextStation)
                {
                    mean = station.MeanRiders(hour) * (1 + (0.06 * random.Normal()));
                    mean += crowds.GetValueOrDefault((slot / faresPerStation, hour.Local));
                }

                var riders = random.Poisson(mean * Fares[fare].Share);
                var transfers = (int)(riders * 0.1 * random.Fraction());
                if (riders == 0)
                {
                    continue;
                }

                if (isRevised)
                {
                    riders += riders / 50;
                }

                var entrance = fare == 1 ? 1 : 0;
                line.Text(time)
                    .Text(station.NameFields(entrance))
                    .Text(Fares[fare].Text)
                    .Number(riders, riders < 1000 ? default : "N0")
                    .Text("\",\""u8)
                    .Number(transfers)
                    .Text("\""u8)
                    .Text(station.PlaceFields(entrance))
                    .EndLine("\n"u8);
                rows++;
            }
        }

        return rows;
    }
}
