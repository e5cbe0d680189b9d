using Warehouse.Database;

namespace Warehouse.Loader.Tests;

public abstract class ReloadTests(EngineKind kind) : LoaderTest(kind)
{
    private const string Month = "202401-citibike-tripdata";

    [Fact]
    public void Content_ThatIsLoaded_IsSkippedUnderAnyName()
    {
        Db.Write("in/a.csv", Trips("a"));
        Write("in/b.csv.gz", Gzip(Bytes(Trips("a"))));
        Write("in/c.zip", Zip(("other.csv", Bytes(Trips("a")))));

        Assert.Equal(
            [LoadOutcome.Loaded, LoadOutcome.Skipped, LoadOutcome.Skipped],
            LoadPath("in").Select(file => file.Outcome)
        );
        AssertAllSkipped("in");
        Assert.Equal(LoadOutcome.Skipped, Load("in/a.csv", Trips("a")).Outcome);
        Assert.Equal(["a"], Rides);
    }

    [Fact]
    public void Content_ThatDiffersOnlyAtItsEnd_Loads()
    {
        Load("a.csv", ManyTrips(18_000));

        Assert.Equal(18_001, Load("b.csv", ManyTrips(18_001)).RowsLoaded);
    }

    [Fact]
    public void Unload_ALoad_TakesItsRowsOutAndLetsItLoadAgain()
    {
        var loader = new FileLoader(Db.Workspace);
        Load("a.csv", Trips("a") + "x\n", Lenient);
        Load("b.csv", Trips("b"));

        loader.Unload(1);

        Assert.Equal(["b"], Rides);
        Assert.Empty(Rejects);
        Assert.Equal(
            "Load 1 (a.csv) is removed, so there is nothing to unload.",
            Assert.Throws<UsageException>(() => loader.Unload(1)).Message
        );
        Assert.StartsWith(
            "There is no load 7.",
            Assert.Throws<UsageException>(() => loader.Unload(7)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(3, LoadPath("a.csv", Lenient)[0].LoadId);
    }

    [Fact]
    public void Path_ThatHasChanged_NeedsReplaceOrAppend()
    {
        Load("a.csv", Trips("a"));

        AssertRefused(
            Load("a.csv", Trips("b")),
            "changed since it was loaded as load 1. Give --replace to put it in that load's place, or --append"
        );
        LoadPath("a.csv", new() { WhenChanged = WhenChanged.Append });
        Assert.Equal(["a", "b"], Rides);
        Load("a.csv", Trips("c"), new() { WhenChanged = WhenChanged.Replace });
        Assert.Equal(["c"], Rides);
        Assert.Equal(["replaced", "refused", "replaced", "loaded"], Statuses);
    }

    [Theory]
    [InlineData($"{Month}.csv", $"{Month}.csv", true)]
    [InlineData($"{Month}_1.csv", $"new/{Month}.csv_1.csv", true)]
    [InlineData($"{Month}_2.csv", $"{Month}.csv", true)]
    [InlineData($"JC-{Month}.csv", "JC-202401 citbike-tripdata.csv", true)]
    [InlineData($"{Month}_1.csv", $"{Month}_2.csv", false)]
    [InlineData($"{Month}.csv", $"{Month}_1.csv", false)]
    [InlineData($"{Month}.csv", $"JC-{Month}.csv", false)]
    [InlineData($"{Month}.csv", "202402-citibike-tripdata.csv", false)]
    [InlineData($"{Month}.csv", $"{Month}_sample.csv", false)]
    [InlineData($"{Month}_sample.csv", $"{Month}.csv", false)]
    public void File_AfterAnother_ReplacesItOnlyAsItsReissue(string first, string second, bool replaces)
    {
        Load(first, Trips("a"));
        Load(second, Trips("b"));

        Assert.Equal(replaces ? ["b"] : ["a", "b"], Rides);
        Assert.Equal([replaces ? "replaced" : "loaded", "loaded"], Statuses);
    }

    [Fact]
    public void Reissue_ThatIsBadOrEmpty_LeavesTheEarlierLoad()
    {
        Load($"{Month}.csv", Trips("a"));

        AssertRefused(Load($"{Month}.csv", Trips("b") + "c,2021"), "cut short");
        AssertRefused(Load($"{Month}.csv", Trips()), "no rows");
        Assert.Equal(["a"], Rides);
    }

    [Fact]
    public void Folder_WithAFileAndItsReissue_SettlesOnTheReissue()
    {
        Db.Write($"in/a/{Month}.csv", Trips("old"));
        Db.Write($"in/b/{Month}.csv", Trips("new"));

        LoadPath("in");

        AssertAllSkipped("in");
        Assert.Equal(["new"], Rides);
        LoadPath("in/a");
        Assert.Equal(["old"], Rides);
    }

    [Fact]
    public void Zip_WithAMonthInItsName_OutranksItsEntry()
    {
        Load("JC-201601-citibike-tripdata.csv.zip", Zip(("JC-201611-citibike-tripdata.csv", Bytes(Trips("a")))));
        Load("JC-201601-citibike-tripdata_sample.zip", Zip(("JC-201601-citibike-tripdata.csv", Bytes(Trips("b")))));
        Load("mine.zip", Zip(("2013-07 - Citi Bike trip data.csv", Bytes(Trips("c")))));

        Assert.Equal(
            ["jersey_city|201601|1", "jersey_city|201601|0", "new_york|201307|1"],
            Db.Rows(
                "SELECT series, YEAR(file_month) * 100 + MONTH(file_month), CAST(is_publisher_name AS int) "
                    + "FROM meta.file_load WHERE status = 'loaded' ORDER BY load_id"
            )
        );
    }

    [Fact]
    public void YearlyArchive_WithAMonthWholeAndInParts_LoadsEveryPartOnce()
    {
        Write(
            "2018-citibike-tripdata.zip",
            Zip(
                ("2018/1_January/201801-citibike-tripdata_1.csv", Bytes(Trips("a"))),
                ("2018/1_January/201801-citibike-tripdata_2.csv", Bytes(Trips("b"))),
                ("2018/201801-citibike-tripdata.csv", Bytes(Trips("a", "b"))),
                ("2018/201801-citibike-tripdata_1.csv", Bytes(Trips("a")))
            )
        );

        LoadPath("2018-citibike-tripdata.zip");

        AssertAllSkipped("2018-citibike-tripdata.zip");
        Assert.Equal(
            ["1|loaded", "2|loaded", "NULL|loaded"],
            Db.Rows("SELECT part, status FROM meta.file_load ORDER BY load_id")
        );
    }

    [Fact]
    public void Archive_ReissuedInFewerParts_LeavesNoStalePart()
    {
        LoadPath(
            Write(
                $"{Month}.zip",
                Zip([.. "abc".Select((id, index) => ($"{Month}_{index + 1}.csv", Bytes(Trips($"{id}"))))])
            )
        );

        LoadPath(
            Write($"{Month}.zip", Zip(($"{Month}_1.csv", Bytes(Trips("a"))), ($"{Month}_2.csv", Bytes(Trips("d")))))
        );

        Assert.Equal(["a", "d"], Rides);
    }

    [Theory]
    [InlineData("a", "c")]
    [InlineData("c", "b")]
    public void Archive_ReissuedWithItsEntriesMoved_KeepsThePartThatIsTheSame(string first, string second)
    {
        LoadPath(
            Write($"{Month}.zip", Zip(($"x/{Month}_1.csv", Bytes(Trips("a"))), ($"x/{Month}_2.csv", Bytes(Trips("b")))))
        );

        LoadPath(
            Write(
                $"{Month}.zip",
                Zip(($"y/{Month}_1.csv", Bytes(Trips(first))), ($"y/{Month}_2.csv", Bytes(Trips(second))))
            )
        );

        Assert.Equal(new[] { first, second }.Order(), Rides);
    }

    [Fact]
    public void Run_StoppedHalfWay_IsClearedAndFinishedByTheNext()
    {
        Array.ForEach(["a", "b", "c"], name => Db.Write($"in/{name}.csv", Trips(name)));
        var failing = Db.Workspace with { Feedback = new() { Progress = _ => throw new OperationCanceledException() } };
        var asLargeFiles = new LoadOptions { BlockBytes = 16 };
        Assert.Throws<OperationCanceledException>(() =>
            new FileLoader(failing).Load([Path.Combine(Db.Folder, "in")], asLargeFiles)
        );

        // As a kill leaves it: the rows are committed, and the entry has not turned.
        Db.Session.Execute("UPDATE meta.file_load SET status = 'loading' WHERE load_id = 1");
        Assert.Contains("a", Rides);
        LoadPath("in");

        Assert.Equal(
            ["1|a", "2|b", "3|c"],
            Db.Rows("SELECT load_id, ride_id FROM staging.bike_trips ORDER BY load_id")
        );
        Assert.Equal(["loaded", "loaded", "loaded"], Statuses);
    }

    [Fact]
    public void Header_ThatChanges_IsRecorded()
    {
        Load("a.csv", Trips("a"));
        Load("b.csv", Trips("b"));
        Load(
            "c.csv",
            Trips("c")
                .Replace("started_at", "Start Time", StringComparison.Ordinal)
                .Replace("start_lat", "note", StringComparison.Ordinal)
        );

        Assert.Equal(
            [
                "c.csv|b.csv|added|NULL|note",
                "c.csv|b.csv|removed|start_lat|NULL",
                "c.csv|b.csv|renamed|started_at|Start Time",
            ],
            Db.Rows(
                "SELECT file_name, previous_file_name, change, old_value, new_value "
                    + "FROM answers.schema_changes ORDER BY change"
            )
        );
    }

    private void AssertAllSkipped(string path) =>
        Assert.Equal([LoadOutcome.Skipped], LoadPath(path).Select(file => file.Outcome).Distinct());
}

public sealed class EmbeddedReloadTests() : ReloadTests(EngineKind.Embedded);

public sealed class ServerReloadTests() : ReloadTests(EngineKind.Server);
