using Warehouse.EndToEnd.Taxis;
using Warehouse.Loader;
using static Warehouse.EndToEnd.ForHire.Ride;

namespace Warehouse.EndToEnd.ForHire;

public sealed class EmbeddedForHireRuleTests() : ForHireRuleTests(EngineKind.Embedded);

public sealed class ServerForHireRuleTests() : ForHireRuleTests(EngineKind.Server);

public abstract class ForHireRuleTests(EngineKind kind) : IDisposable
{
    private const string March = "fhvhv_tripdata_2021-03.csv";
    private const string Outcome = "COALESCE(exclusion, 'kept')";

    private static readonly Ride Good = new();

    private readonly TestWarehouse warehouse = TestWarehouse.Open(kind);

    public void Dispose()
    {
        warehouse.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public void Exclusion_AtEachLimit_IsKeptAndJustPastItIsNot()
    {
        (Ride Ride, string Outcome)[] cases =
        [
            (new(Seconds: 21601), "duration"),
            (new(Seconds: 21600), "kept"),
            (new(Seconds: 60, Miles: "0"), "kept"),
            (new(Seconds: 59, Miles: "0"), "duration"),
            (new("2021-03-01 00:00:00"), "kept"),
            (new("2021-02-28 23:59:59"), "outside_period"),
            (new("2021-03-31 23:59:59"), "kept"),
            (new("2021-04-01 00:00:00", Seconds: -1), "outside_period"),
            (new(Seconds: -1, Miles: "-1"), "negative_duration"),
            (new(Miles: "-0.01"), "negative_distance"),
            (new(Seconds: 18000, Miles: "300"), "kept"),
            (new(Seconds: 18000, Miles: "300.01"), "distance"),
            (new(Seconds: 900, Miles: "20"), "kept"),
            (new(Seconds: 899, Miles: "20"), "speed"),
            (Good with { Fare = "2000" }, "kept"),
            (Good with { Fare = "2000.01" }, "fare"),
            (Good with { Dropoff = "1989-01-01 00:00:00" }, "kept"),
        ];
        warehouse.Holding(March, HighVolume(cases.Select(each => each.Ride)));
        Assert.Equal(cases.Select(each => each.Outcome), Trips(Outcome));

        warehouse.Session.Execute("UPDATE core.for_hire_rule SET highest = NULL WHERE rule_name = 'duration'");
        warehouse.Transform();
        Assert.Equal("kept", Trips(Outcome)[0]);
    }

    [Fact]
    public void Values_ThatArePlaceholdersOrAdjustments_AreUnknown()
    {
        warehouse.Holding(
            March,
            HighVolume(
                Good,
                Good with
                {
                    Zones = "0,264",
                    Dropoff = "1989-01-01 00:00:00",
                    Fare = "-3",
                    Pay = "-1",
                },
                Good with
                {
                    Zones = ",265",
                    WaitSeconds = -1,
                    StatedSeconds = "598",
                },
                Good with
                {
                    Zones = "7,265",
                    WaitSeconds = 7201,
                    StatedSeconds = "0",
                },
                Good with
                {
                    Zones = "265,9",
                    WaitSeconds = 7200,
                }
            )
        );

        Assert.Equal(
            [
                "7|9|240|600|20|15|660",
                "NULL|NULL|240|NULL|NULL|NULL|660",
                "NULL|NULL|NULL|598|20|15|660",
                "7|265|NULL|600|20|15|660",
                "265|9|7200|600|20|15|660",
            ],
            Trips(
                "pickup_zone_id, dropoff_zone_id, wait_seconds, duration_seconds, CAST(fare_amount AS int), "
                    + "CAST(driver_pay AS int), CAST(100 * taxes_and_fees AS int)"
            )
        );
    }

    [Fact]
    public void Times_AcrossAChangeOfTheClocks_AreReal()
    {
        warehouse.Holding(
            "uber.csv",
            HighVolume(
                new("2021-03-14 01:55:00") { Dropoff = "2021-03-14 03:05:00" },
                new("2021-03-14 03:02:00") { Request = "2021-03-14 01:58:00" },
                new("2021-11-07 01:55:00") { Dropoff = "2021-11-07 01:05:00" },
                new("2021-11-07 01:02:00") { Request = "2021-11-07 01:58:00" }
            )
        );

        Assert.Equal(Enumerable.Repeat("240|600|kept", 4), Trips($"wait_seconds, duration_seconds, {Outcome}"));
    }

    [Fact]
    public void Layouts_OfEveryYear_GiveTheCompanyAndLeaveWhatTheyLackUnknown()
    {
        const string Times2018 = "2018-01-30 21:00:00,2018-01-30 21:10:00";
        warehouse.Load("a.csv", "Dispatching_base_num,Pickup_date,locationID\nb02512,2015-01-01 00:30:00,4\n");
        warehouse.Load("b.csv", Plain(new Ride("2016-05-01 08:00:00") { Base = "B00001" }));
        warehouse.Load(
            "c.csv",
            "Pickup_DateTime,DropOff_datetime,PUlocationID,DOlocationID,SR_Flag,Dispatching_base_number,"
                + "Dispatching_base_num\n"
                + $"{Times2018},1,2,,B02914,\n{Times2018},1,2,3,,B02800\n"
                + $"{Times2018},1,2,1,B02510,\n{Times2018},1,2,,B02844,\n{Times2018},1,2,N,,\n"
        );
        warehouse.Load("d.csv", "dispatching_base_num,pickup_datetime\nB02764,2019-01-01 00:30:00\n");
        warehouse.Holding(
            March,
            HighVolume(
                Good with
                {
                    License = "HV0005",
                    SharedRequest = "Y",
                },
                Good with
                {
                    License = "HV0009",
                    Base = "B09999",
                }
            )
        );

        Assert.Equal(
            [
                "Uber|high_volume|4|NULL|NULL|NULL",
                "Other for-hire|other|7|600|NULL|NULL",
                "Juno|high_volume|1|600|NULL|0",
                "Via|high_volume|1|600|NULL|1",
                "Lyft|high_volume|1|600|1|NULL",
                "Lyft|high_volume|1|600|0|NULL",
                "Other for-hire|other|1|600|NULL|0",
                "Uber|high_volume|NULL|NULL|NULL|NULL",
                "Lyft|high_volume|7|600|1|0",
                "HV0009|high_volume|7|600|0|0",
            ],
            Trips(
                "company, license_class, pickup_zone_id, duration_seconds, CAST(is_shared_requested AS int), "
                    + "CAST(is_shared_matched AS int)"
            )
        );
    }

    [Fact]
    public void Duplicate_InAnExtract_CountsOnceUntilTheOriginalIsUnloaded()
    {
        var later = new Ride("2021-03-02 08:00:20");
        warehouse.Load("extract.csv", Plain(Good, Good, Good, later, later with { Zones = "7,10" }));
        warehouse.Holding("fhv_tripdata_2021-03.csv", Plain(Good with { Base = "B00001" }));
        var whole = warehouse.Load(March, HighVolume(Good, Good, later));
        warehouse.Transform();

        Assert.Equal(["duplicate", "duplicate", "kept", "duplicate", "kept"], Trips(Outcome)[..5]);
        Assert.Equal(Enumerable.Repeat("kept", 4), Trips(Outcome)[5..]);
        Assert.Equal(["for_hire_overlap"], warehouse.FailedForHireChecks());

        warehouse.Unload(whole);
        warehouse.Transform();
        Assert.Equal(Enumerable.Repeat("kept", 6), Trips(Outcome));
    }

    [Fact]
    public void Duplicate_InACopyWithNoSecondsOrZones_IsFoundWithAWarning()
    {
        warehouse.Load("copy.csv", "dispatching_base_num,pickup_datetime\nB02764,3/2/2021 8:00\n");
        warehouse.Holding(March, HighVolume(new Ride("2021-03-02 08:00:20")));

        Assert.Equal(["duplicate", "kept"], Trips(Outcome));
        Assert.Equal(["for_hire_near_copies"], warehouse.FailedForHireChecks());
    }

    [Fact]
    public void Checks_OnAMisnamedFileAndBrokenTables_NameEachFault()
    {
        warehouse.Holding("fhvhv_tripdata_2021-04.csv", HighVolume(Good, new("2021-04-02 08:00:00")));
        warehouse.Session.Execute("UPDATE core.for_hire_rule SET lowest = 500 WHERE rule_name = 'wait'");
        warehouse.Session.Execute("DELETE FROM core.for_hire_wait_total");
        warehouse.Session.Execute(
            """
            INSERT INTO core.tlc_month (month_start, license_class, trips_per_day, load_id, line_number)
            VALUES ('2021-04-01', N'Green', 1, 0, 1), ('2021-04-01', N'Green', 1, 0, 2)
            """
        );

        Assert.Equal(
            ["for_hire_keys", "for_hire_outside_period", "for_hire_rule_names", "for_hire_totals"],
            warehouse.FailedForHireChecks()
        );
    }

    [Fact]
    public void Source_OfTaxiAndForHireFiles_IsNeverTheOthers()
    {
        const string Mixed =
            "dispatching_base_num,pickup_datetime,dropoff_datetime,trip_distance,fare_amount,total_amount\n"
            + "B02764,2021-03-02 08:00:00,2021-03-02 08:10:00,2,10,12\n";
        warehouse.Load("fhv_tripdata_2021-03.csv", Cab.File("", new Cab()));
        warehouse.Load("yellow_tripdata_2021-03.csv", HighVolume(Good));
        var mixed = Assert.Single(warehouse.LoadPaths(warehouse.Write("both.csv", Mixed)).Files);

        Assert.Equal(
            ["taxi_trips", "for_hire_trips"],
            warehouse.Rows("SELECT source FROM meta.file_load WHERE status = 'loaded' ORDER BY load_id")
        );
        Assert.Equal(LoadOutcome.Refused, mixed.Outcome);
        Assert.Contains("each kind in a file of its own", mixed.Message, StringComparison.Ordinal);
    }

    private string[] Trips(string columns) =>
        warehouse.Rows($"SELECT {columns} FROM core.for_hire_trip ORDER BY load_id, line_number");
}
