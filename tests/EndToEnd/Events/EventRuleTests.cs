namespace Warehouse.EndToEnd.Events;

public sealed class EmbeddedEventRuleTests() : EventRuleTests(EngineKind.Embedded);

public sealed class ServerEventRuleTests() : EventRuleTests(EngineKind.Server);

public abstract class EventRuleTests(EngineKind kind)
{
    private const string Listed = "SELECT event_name, starts_at FROM answers.events ORDER BY starts_at, event_name";

    private const string Outcomes =
        "SELECT load_id, outcome, row_count FROM meta.load_outcome WHERE row_count > 0 ORDER BY load_id, outcome";

    [Fact]
    public void Times_PastMidnightMissingOrUnreadable_GiveTheEventASpan()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Holding(
            "events.csv",
            EventLists.Of(
                "a,2024-04-01,19:00,21:30,1,Plain,",
                "b,2024-04-01,22:00,02:00,1,Late,",
                "c,2024-04-01,21:00,24:00,1,Midnight,",
                "d,2024-04-01,22:30,,1,No end,",
                "e,2024-04-01,18:00,18:00,1,No length,",
                "f,2024-04-01,TBD,16:00,1,No start,",
                "g,2024-04-01,19:75,,1,Misprint,"
            )
        );

        Assert.Equal(
            [
                "2024-04-01 19:00:00|2024-04-01 21:30:00|stated",
                "2024-04-01 22:00:00|2024-04-02 02:00:00|stated",
                "2024-04-01 21:00:00|2024-04-02 00:00:00|stated",
                "2024-04-01 22:30:00|2024-04-02 01:30:00|end_assumed",
                "2024-04-01 18:00:00|2024-04-01 21:00:00|end_assumed",
                "2024-04-01 00:00:00|2024-04-02 00:00:00|all_day",
                "2024-04-01 00:00:00|2024-04-02 00:00:00|all_day",
            ],
            warehouse.Rows(
                """
                SELECT CONVERT(varchar(19), starts_at, 120), CONVERT(varchar(19), ends_at, 120), timing
                FROM answers.events
                ORDER BY event_id
                """
            )
        );
        Assert.Equal(["event_times|0"], warehouse.FailedChecks());
    }

    [Fact]
    public void Times_WrittenInOtherWays_AreRead()
    {
        (string Text, string Minutes)[] times =
        [
            ("19:30:00", "1170"),
            ("7:30 PM", "1170"),
            ("7:30:00\u202Fp.m.", "1170"),
            ("7pm", "1140"),
            ("12:15 AM", "15"),
            ("12:15 PM", "735"),
            ("19.30", "1170"),
            ("19h30", "1170"),
            ("930", "570"),
            ("0.8125", "1170"),
            ("1899-12-30T19:30:00", "1170"),
            ("evening", "-1"),
            ("PM", "-1"),
            ("45:00", "-1"),
        ];
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("events.csv", EventLists.Of(times.Select(time => $",2024-04-01,{time.Text},,1,Show,")));

        Assert.Equal(
            times.Select(time => time.Minutes),
            warehouse.Rows(
                """
                SELECT COALESCE(parsed.minute_of_day, -1)
                FROM staging.city_events AS line
                JOIN work.city_event_time AS parsed ON parsed.spelling = line.start_time
                ORDER BY line.line_number
                """
            )
        );
    }

    [Fact]
    public void List_ExportedAgainAndLoadedFirst_SupersedesEventsThatWereRenumberedRenamedOrMoved()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var newer = warehouse.Load(
            "events-2024-03-08.csv",
            EventLists.Of(
                "9,2024-04-01,20:00,,1.0,OPERA,",
                "2,2024-04-02,19:00,,1,Mets vs Cubs,",
                "3,2024-04-09,19:00,,1,Parade,",
                "4,2024-04-20,19:00,,1,Another fourth,"
            )
        );
        var older = warehouse.Load(
            "events-2024-03-01.csv",
            EventLists.Of(
                "1,2024-04-01,19:00,,1,Opera,",
                "2,2024-04-02,19:00,,1,Mets vs TBD,",
                "3,2024-04-03,19:00,,1,Parade,",
                "4,2024-04-04,19:00,,1,Fourth,"
            )
        );
        warehouse.Transform();

        Assert.Equal(
            [
                "OPERA|2024-04-01 20:00:00",
                "Mets vs Cubs|2024-04-02 19:00:00",
                "Fourth|2024-04-04 19:00:00",
                "Parade|2024-04-09 19:00:00",
                "Another fourth|2024-04-20 19:00:00",
            ],
            warehouse.Rows(Listed)
        );
        Assert.Equal([$"{newer}|kept|4", $"{older}|kept|1", $"{older}|superseded|3"], warehouse.Rows(Outcomes));

        warehouse.Unload(newer);
        warehouse.Transform();

        Assert.Equal([$"{older}|kept|4"], warehouse.Rows(Outcomes));
    }

    [Fact]
    public void List_WithARepeatASecondShowAndAFarDate_AccountsForEachLine()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Holding(
            "events.csv",
            EventLists.Of(
                "a,2024-04-01,14:00,,1,Show,",
                "b,2024-04-01,2 PM,,1,Show,",
                "c,2024-04-01,20:00,,1,Show,",
                "d,2024-04-02,10:00,,,No station,",
                "e,9999-12-31,23:00,,1,Some day,"
            )
        );

        Assert.Equal(
            ["Show|2024-04-01 14:00:00", "Show|2024-04-01 20:00:00", "No station|2024-04-02 10:00:00"],
            warehouse.Rows(Listed)
        );
        Assert.Equal(["1|duplicate|1", "1|kept|3", "1|outside_calendar|1"], warehouse.Rows(Outcomes));
        Assert.Empty(warehouse.FailedChecks());

        warehouse.Session.Execute("DELETE FROM core.city_event WHERE event_id = 'c';");

        Assert.Equal(["event_outcomes|1"], warehouse.FailedChecks());
    }
}
