using System.Globalization;
using CsCheck;
using Warehouse.EndToEnd.Bikes;
using Warehouse.EndToEnd.Subway;
using Warehouse.EndToEnd.Taxis;
using static System.FormattableString;
using static Warehouse.EndToEnd.Bikes.TripFiles;

namespace Warehouse.EndToEnd.Increments;

/// <summary>Generators of small, awkward files for every subject, and for one that <c>new</c> makes.</summary>
internal static class Subjects
{
    private const string SalesHeader = "shop,sold_on,units\n";

    // Five days across the end of a month, at two hours of each. The second is ten minutes before midnight.
    private static readonly Gen<DateTime> Times = Gen.Select(
        Gen.Int[0, 4],
        Gen.OneOf(new TimeSpan(8, 50, 0), new TimeSpan(23, 50, 0)),
        (day, time) => new DateTime(2021, 3, 29).AddDays(day) + time
    );

    private static readonly Gen<DateTime> Hours = Times.Select(time => time.Date.AddHours(time.Hour));

    public static IReadOnlyList<Subject> All { get; } =
    [
        Bikes(),
        Taxis(),
        Zones(),
        Subway(),
        Weather(),
        Rentals(),
        Cards(),
        Durations(),
        Sales(),
        DockSubject.Create(),
        EventSubject.Create(),
        ForHireSubjects.Trips(),
        ForHireSubjects.Totals(),
    ];

    /// <summary>Runs <c>new</c> for the subject "sales", and returns the project's folder.</summary>
    public static string ScaffoldProject(TestWarehouse warehouse)
    {
        var sample = warehouse.Write("sample.csv", SalesHeader + "A,2021-03-29,1\nB,,2\n");
        var project = Path.Combine(warehouse.Folder, "project");
        Tool.Run("new", "sales", "--from", sample, "--project", project).Succeeds();
        return project;
    }

    /// <summary>Stations merge and part as files come and go, and a ride id comes back on another day.</summary>
    private static Subject Bikes()
    {
        // A chain of ids, a rename, a move across the river, lost zeros, a depot, no station, no id and another city.
        var docks = Gen.OneOf(
            Grove,
            new Dock("3186.0", Grove.Name, 40.7211, Grove.Longitude),
            new Dock("JC115", Grove.Name, 40.7226, Grove.Longitude),
            new Dock(Grove.Id, "Grove Plaza", Grove.Latitude, Grove.Longitude),
            Sip,
            new Dock(Sip.Id, Sip.Name, Sip.Latitude, -73.99),
            Broadway,
            new Dock("5905.1", Broadway.Name, Broadway.Latitude, Broadway.Longitude),
            new Dock("SYS1", "Depot", 40.71, -74.06),
            new Dock("", "", 0, 0),
            new Dock("", Grove.Name, Grove.Latitude, Grove.Longitude),
            new Dock("28", "Library", 39.96, -82.99)
        );
        var files =
            from name in Gen.OneOf(
                "JC-202103-citibike-tripdata.csv",
                "JC-202104-citibike-tripdata.csv",
                "202103-citibike-tripdata.csv",
                "bikes-a.csv",
                "bikes-b.csv"
            )
            from docksInFile in docks.Array[4]
            from trips in BikeTrips(docksInFile).Array[3, 13]
            from isOldLayout in Gen.Bool
            select new InputFile(name, isOldLayout ? Old(trips) : New(trips));
        return new("bikes", files, ["core.bike_trip", "core.bike_station", "core.bike_covered_day"])
        {
            Queries =
            [
                """
                    SELECT station.station_label, demand.hour_start, demand.departures, demand.arrivals
                    FROM core.bike_station_hour AS demand
                    LEFT JOIN core.bike_station AS station ON station.station_key = demand.station_key
                    """,
            ],
        };
    }

    private static Gen<Trip> BikeTrips(Dock[] docks) =>
        from start in Times
        from minutes in Gen.OneOf(-5, 5, 20, 3000)
        from origin in Gen.OneOf(docks)
        from destination in Gen.OneOf<Dock>([.. docks, null])
        from ride in Gen.Int[1, 25]
        from bike in Gen.Int[0, 1]
        from rider in Gen.OneOf("member", "casual")
        select new Trip(Iso(start), origin, destination)
        {
            End = Iso(start.AddMinutes(minutes)),
            Ride = $"AB{ride:X14}",
            Bike = bike,
            Rider = rider,
        };

    /// <summary>There are so few distinct trips that a refund often has its charge in another file.</summary>
    private static Subject Taxis()
    {
        var trips =
            from pickup in Gen.OneOf("2021-03-30 08:00:00", "2021-03-31 23:55:00", "2021-04-01 08:00:00")
            from seconds in Gen.Frequency((6, 600), (1, 1500), (1, 30))
            from miles in Gen.OneOf("2", "3.5")
            from zone in Gen.Frequency((4, "7"), (1, "8"))
            from tip in Gen.OneOf("0", "2")
            from isRefund in Gen.OneOf(false, false, true)
            let trip = new Cab(pickup, seconds, miles) { Zone = zone, Tip = tip }
            select isRefund ? trip.Reversed : trip;
        var files =
            from name in Gen.OneOf(
                "yellow_tripdata_2021-03.csv",
                "yellow_tripdata_2021-04.csv",
                "green_tripdata_2021-03.csv",
                "yellow-extract.csv"
            )
            from rows in trips.Array[3, 13]
            let isGreen = name.StartsWith("green", StringComparison.Ordinal)
            select new InputFile(name, isGreen ? Cab.Green(rows) : Cab.Yellow(rows));
        return new("taxis", files, ["core.taxi_trip"])
        {
            Queries = ["SELECT load_id, line_number FROM core.taxi_trip WHERE exclusion = 'reversal'"],
        };
    }

    private static Subject Zones()
    {
        var lines =
            from zone in Gen.Int[6, 10]
            from borough in Gen.OneOf("Queens", "Bronx")
            from name in Gen.OneOf("Astoria", "Park", "Harbour")
            select $"{zone},{borough},{name},Boro Zone\n";
        var files = Files(["taxi_zone_lookup.csv", "zones.csv"], "LocationID,Borough,Zone,service_zone\n", lines);
        return new("zones", files, ["core.taxi_zone"]);
    }

    /// <summary>Files with and without the fare columns revise each other's hours.</summary>
    private static Subject Subway()
    {
        string[] names = ["mta-subway-ridership-2021-03.csv", "subway-a.csv", "subway-part-1.csv", "subway-part-2.csv"];
        var stations = Gen.OneOf("1", "1.0", "2", "tram1");
        var totals =
            from hour in Gen.Frequency((9, Hours), (1, Gen.Const(new DateTime(1999, 1, 1))))
            from station in stations
            from riders in Gen.Int[0, 50]
            select $"{Iso(hour)},{station},{riders}\n";
        var fares =
            from hour in Hours
            from station in stations
            from fare in Gen.OneOf("Full Fare", "Students", "")
            from riders in Gen.Int[0, 50]
            from transfers in Gen.Int[-1, 3]
            from borough in Gen.OneOf("Queens", "Bronx")
            select Invariant($"{Iso(hour)},{station},omny,{fare},{riders},{transfers},{borough},subway\n");
        var files = Gen.OneOf(Files(names, Turnstile.Bare, totals), Files(names, Turnstile.Full, fares));
        return new("subway", files, ["core.subway_ridership", "core.subway_station"])
        {
            Queries =
            [
                """
                    SELECT station.station_id, demand.hour_start, demand.ridership, demand.transfers
                    FROM core.subway_station_hour AS demand
                    LEFT JOIN core.subway_station AS station ON station.station_key = demand.station_key
                    """,
            ],
        };
    }

    /// <summary>The hours are those of the bikes and the subway. An empty measure lets an older file's show.</summary>
    private static Subject Weather()
    {
        var lines =
            from hour in Hours
            from temperature in Gen.OneOf("2", "11.5", "18", "")
            from precipitation in Gen.OneOf("0", "3", "")
            select $"New York,{Iso(hour)},{temperature},{precipitation},60\n";
        string[] names = ["weather-a.csv", "weather-b.csv", "weather-c.csv"];
        return new("weather", Files(names, "name,datetime,temp,precip,humidity\n", lines), ["core.weather_hour"]);
    }

    private static Subject Rentals()
    {
        const string Header =
            "datetime,season,holiday,workingday,weather,temp,atemp,humidity,windspeed,casual,registered,count\n";
        var lines =
            from time in Gen.Frequency((9, Hours), (1, Times))
            from weather in Gen.Int[1, 2]
            from counts in Gen.OneOf("1,4,5", "2,3,5", "10,30,40", ",,")
            select $"{Iso(time)},1,0,1,{weather},10,11,56,26,{counts}\n";
        string[] names = ["rentals-a.csv", "rentals-b.csv", "rentals-c.csv"];
        return new("rentals", Files(names, Header, lines), ["core.rental_hour"]);
    }

    private static Subject Cards()
    {
        var components = Enumerable.Range(1, 28).ToList();
        var header = $"Time,{string.Join(',', components.Select(number => $"V{number}"))},Amount,Class\n";
        var lines =
            from seconds in Gen.OneOf(0, 4000, 90000)
            from amount in Gen.OneOf(1, 75)
            from label in Gen.OneOf("0", "1", "")
            select $"{seconds},{string.Join(',', components)},{amount},{label}\n";
        string[] names = ["cards-a.csv", "cards-b.csv", "cards-c.csv"];
        return new("cards", Files(names, header, lines), ["core.card_transaction"]);
    }

    /// <summary>Ids recur, and each file moves the limits by which the other files' trips are outliers.</summary>
    private static Subject Durations()
    {
        const string Header =
            "id,pickup_datetime,pickup_latitude,pickup_longitude,dropoff_latitude,dropoff_longitude,trip_duration\n";
        var lines =
            from id in Gen.Int[1, 20]
            from pickup in Times
            from latitude in Gen.OneOf("40.72", "40.73", "40.75", "37.4")
            from seconds in Gen.OneOf("500", "600", "700", "900", "86000", "")
            select $"id{id},{Iso(pickup)},40.7,-74,{latitude},-74,{seconds}\n";
        string[] names = ["durations-a.csv", "durations-b.csv", "durations-c.csv"];
        return new("durations", Files(names, Header, lines), ["core.timed_trip"]);
    }

    private static Subject Sales()
    {
        var lines =
            from shop in Gen.OneOf("A", "B")
            from day in Gen.OneOf("2021-03-29", "2021-03-30", "2021-04-01", "")
            from units in Gen.Int[1, 3]
            select $"{shop},{day},{units}\n";
        return new("sales", Files(["sales-a.csv", "sales-b.csv", "sales-c.csv"], SalesHeader, lines), ["core.sales"]);
    }

    private static Gen<InputFile> Files(string[] names, string header, Gen<string> lines) =>
        from name in Gen.OneOf(names)
        from rows in lines.Array[3, 13]
        select new InputFile(name, header + string.Concat(rows));

    private static string Iso(DateTime time) => time.ToString("s", CultureInfo.InvariantCulture);
}
