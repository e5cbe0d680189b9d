using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Loader.Tests;

public abstract class NestedJsonTests(EngineKind kind) : LoaderTest(kind)
{
    private const string Station = """{"station_id": "a", "num_bikes_available": 1, "num_docks_available": 2}""";
    private const int Noon = 1710244800;

    private string[] Readings =>
        Db.Rows(
            "SELECT snapshot_utc, feed_station_id, bikes_available, docks_available "
                + "FROM staging.dock_status ORDER BY load_id, line_number"
        );

    [Fact]
    public void Feed_OfEachVersion_LoadsWithItsTimesInUtc()
    {
        Write(
            "feed/1.json.gz",
            Gzip(
                Bytes(
                    """
                    {"data": {"stations": [
                      {"station_id": 72, "num_bikes_available": 3, "is_renting": 0, "last_reported": 86400},
                      {"num_docks_available": 0, "station_id": "b\u00e9", "num_bikes_available": 4, "is_renting": 1,
                       "last_reported": 1710244740, "last_updated": 5}
                    ]}, "last_updated": 1710244800, "ttl": 60}
                    """
                )
            )
        );
        Db.Write(
            "feed/3.json",
            """
            {"last_updated": "2024-03-12T14:05:00+02:00", "ttl": 0, "data": {"stations": [
              {"station_id": "c", "num_vehicles_available": 5, "is_renting": true, "types": [{"count": 5}]}]}}
            """
        );
        Db.Write(
            "feed/names.json",
            Snapshot(
                """
                {"station_id": "a", "lat": 1, "lon": 2,
                 "name": [{"text": "Quai", "language": "fr"}, {"language": "en-GB", "text": "Pier"}]},
                {"station_id": "b", "lat": 1, "lon": 2,
                 "name": [{"text": "Gare", "language": "fr"}, {"text": "Bahnhof", "language": "de"}]},
                {"station_id": "c", "lat": 1, "lon": 2, "name": []}
                """
            )
        );

        LoadPath("feed");

        Assert.Equal(
            ["2024-03-12 12:00:00|72|3|NULL", "2024-03-12 12:00:00|bé|4|0", "2024-03-12 12:05:00|c|5|NULL"],
            Readings
        );
        Assert.Equal(
            ["0|NULL", "1|2024-03-12 11:59:00", "1|NULL"],
            Db.Rows(
                "SELECT CAST(is_renting AS int), last_reported_utc FROM staging.dock_status "
                    + "ORDER BY load_id, line_number"
            )
        );
        Assert.Equal(
            ["Pier", "Gare", "NULL"],
            Db.Rows("SELECT station_name FROM staging.dock_stations ORDER BY line_number")
        );
        Assert.Empty(Db.Warnings);
        Assert.Empty(Db.Notes);
    }

    [Fact]
    public void Folder_WithCompanionsAndTornFiles_LoadsTheRest()
    {
        var whole = Bytes(Snapshot(Station, Noon + 60));
        Db.Write("feed/a.json", Snapshot(Station));
        Write("feed/b-cut.json", whole[..^10]);
        Write("feed/c-cut.json.gz", Gzip(whole)[..^10]);
        Db.Write("feed/d-empty.json", "");
        Write("feed/e-copy.json.gz", Gzip(Bytes(Snapshot(Station))));
        Db.Write("feed/f-spaced.json", Snapshot(Station) + "\n");
        Db.Write("feed/g-timeless.json", $$$"""{"ttl": 1, "data": {"stations": [{{{Station}}}]}}""");
        Db.Write("feed/none.json", Snapshot(""));
        Db.Write("feed/system.json", """{"last_updated": 1710244800, "ttl": 1, "data": {"name": "Bikes"}}""");
        var vehicles = Snapshot("""{"station_id": "a", "name": "x", "lat": 1, "lon": 2}""");
        Db.Write("feed/vehicles.json", vehicles.Replace("stations", "bikes", StringComparison.Ordinal));

        var files = LoadPath("feed");

        Assert.Equal(7, files.Count);
        AssertRefused(files[1], "stops being valid JSON");
        AssertRefused(files[2], "cut short or corrupt");
        AssertRefused(files[3], "It is empty");
        Assert.Equal(LoadOutcome.Skipped, files[4].Outcome);
        AssertRefused(files[6], "lacks snapshot_utc");
        Assert.Equal(["2024-03-12 12:00:00|a|1|2", "2024-03-12 12:00:00|a|1|2"], Readings);
        Assert.Equal(
            [
                "Passed over none.json, which is without rows.",
                "Passed over system.json, which is not data of any source.",
                "Passed over vehicles.json, which is not data of any source.",
            ],
            Db.Notes
        );
        AssertRefused(Assert.Single(LoadPath("feed/vehicles.json")), "has no rows of any source");
        Assert.Empty(LoadPath("feed/none.json"));
    }

    [Fact]
    public void Snapshots_AtOnePath_AreAllKeptAndEachLayoutIsOneHeaderChange()
    {
        const string WithoutDocks = """{"num_bikes_available": 1, "station_id": "a", "unused": 1}""";
        string[] stations = [Station, WithoutDocks, Station, WithoutDocks];
        foreach (var (index, station) in stations.Index())
        {
            var whenChanged = index < 3 ? WhenChanged.Refuse : WhenChanged.Replace;
            Load("station_status.json", Snapshot(station, Noon + index), new() { WhenChanged = whenChanged });
        }

        Assert.Equal(4, Readings.Length);
        Assert.Equal(
            ["2|removed|num_docks_available"],
            Db.Rows("SELECT load_id, change, column_name FROM meta.schema_change")
        );
        Assert.Empty(Db.Warnings);
    }

    [Fact]
    public void Document_LongerThanItsHead_HasTheKeysOfItsLastRow()
    {
        var many = string.Concat(Enumerable.Repeat("""{"station_id": "a", "num_bikes_available": 1},""", 30_000));

        var result = Load("long.json", Snapshot(many + "7," + Station));

        Assert.Equal(30_001, result.RowsLoaded);
        Assert.Equal(1, result.RowsRejected);
        Assert.Equal(["30002"], Db.Rows("SELECT line_number FROM staging.dock_status WHERE docks_available = 2"));
    }

    [Fact]
    public void OwnExport_WithSeveralArrays_LoadsTheOneThatFitsByDottedNames()
    {
        Db.Session.Execute(
            """
            CREATE TABLE staging.orders (
                load_id int NOT NULL, line_number bigint NOT NULL, id int NULL, customer_city nvarchar(20) NULL,
                tags nvarchar(20) NULL, meta_page int NULL, document_id int NULL);
            """
        );
        var definitions = Definitions.BuiltIn.With(
            "sources/orders.json",
            """
            {
              "description": "Orders.",
              "columns": [
                { "name": "id" }, { "name": "customer_city" }, { "name": "tags" }, { "name": "meta_page" },
                { "name": "document_id" }
              ]
            }
            """
        );
        var path = Db.Write(
            "orders.json",
            """
            {"id": 9, "links": [{"a": 1, "b": 2, "c": 3}, {"a": 1, "b": 2, "c": 3}],
             "result": {"orders": [{"id": 1, "customer": null}, {"id": 2, "customer": {"city": "Oslo"}, "tags": [1]}]},
             "meta": {"page": 3}}
            """
        );

        new FileLoader(Db.Workspace with { Definitions = definitions }).Load([path], new());

        Assert.Equal(
            ["1|NULL|NULL|3|9", "2|Oslo|[1]|3|9"],
            Db.Rows("SELECT id, customer_city, tags, meta_page, document_id FROM staging.orders ORDER BY id")
        );
        Assert.Empty(Db.Warnings);
    }

    [Fact]
    public void SmallFiles_OfSeveralSources_AreEachCountedAndARefusedOneLeavesNoRows()
    {
        Db.Write("mixed/1.csv", ManyTrips(1500, "a"));
        Db.Write("mixed/2.json", Snapshot(Station));
        Db.Write("mixed/3.csv", ManyTrips(1500, "b") + Trip("bad", start: "never"));
        Db.Write("mixed/4.csv", ManyTrips(1500, "c") + string.Concat(Enumerable.Repeat(Trip("bad", "never"), 500)));
        Db.Write("mixed/5.json", Snapshot(Station, Noon + 3600));

        LoadPath("mixed");

        Assert.Equal(["loaded", "loaded", "loaded", "refused", "loaded"], Statuses);
        string[] counts = ["1|1500", "2|1", "3|1500", "5|1"];
        Assert.Equal(counts, Db.Rows("SELECT load_id, row_count FROM meta.load_hour ORDER BY load_id"));
        Assert.Equal(counts, Db.Rows("SELECT load_id, row_count FROM meta.load_month ORDER BY load_id"));
        Assert.Equal(counts, Db.Rows("SELECT DISTINCT load_id, rows_filled FROM meta.load_column ORDER BY load_id"));
        Assert.Equal(3000, Rides.Distinct().Count());
        Assert.Equal(["3000"], Db.Rows("SELECT COUNT(*) FROM staging.bike_trips"));
        Assert.Equal(["1502"], Db.Rows("SELECT line_number FROM meta.reject WHERE load_id = 3"));
    }

    [Fact]
    public void SmallFiles_WhoseTransactionFails_LeaveNothing()
    {
        Db.Write("feed/1.json", Snapshot(Station));
        Db.Write("feed/2.json", Snapshot(Station, Noon + 60));
        Db.Session.Execute("DROP TABLE meta.load_column;");

        Assert.ThrowsAny<Database.WarehouseException>(() => LoadPath("feed"));

        Assert.Empty(Statuses);
        Assert.Empty(Readings);
    }

    private static string Snapshot(string stations, int seconds = Noon) =>
        $$$"""{"last_updated": {{{seconds}}}, "ttl": 60, "data": {"stations": [{{{stations}}}]}}""";
}

public sealed class EmbeddedNestedJsonTests() : NestedJsonTests(EngineKind.Embedded);

public sealed class ServerNestedJsonTests() : NestedJsonTests(EngineKind.Server);
