using Warehouse.EndToEnd.Bikes;
using Warehouse.EndToEnd.Subway;

namespace Warehouse.EndToEnd.Events;

public sealed class EmbeddedEventAnswerTests() : EventAnswerTests(EngineKind.Embedded);

public sealed class ServerEventAnswerTests() : EventAnswerTests(EngineKind.Server);

public abstract class EventAnswerTests(EngineKind kind)
{
    [Fact]
    public void SubwayRushes_WithTwoEventsOrNone_KeepOneRowEachAndNameTheLargerEvent()
    {
        // The five weeks have 25 working days, so 900 riders in one hour raise that hour's mean from 100 to 132.
        const int AfterMidnight = 24;
        const int NextMorning = 32;
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Holding(
            "subway.csv",
            Turnstile.Bare
                + Turnstile.Hours(Enumerable.Range(0, 24 * 35), hour =>
                    hour is AfterMidnight or NextMorning ? 900 : 100
                )
        );
        warehouse.Holding(
            "events.csv",
            EventLists.Of(
                "a,2024-04-01,20:00,23:00,1,Small,500",
                "b,2024-04-01,22:00,00:30,1,Large,9000",
                "c,2024-04-02,07:00,09:00,2,Elsewhere,9000",
                "d,2024-04-02,04:00,06:00,1,Too early,9000"
            )
        );

        Assert.Equal(
            ["Large|2", "none|0"],
            warehouse.Rows(
                "SELECT COALESCE(event_name, 'none'), events FROM answers.subway_unusual_hours ORDER BY hour_start"
            )
        );
        Assert.Equal(
            ["Small|7|1500|732|768", "Large|7|1500|732|768", "Elsewhere|0|-1|-1|-1", "Too early|6|600|600|0"],
            warehouse.Rows(
                """
                SELECT
                    event_name, hours, COALESCE(ridership, -1), COALESCE(usual_ridership, -1),
                    COALESCE(extra_ridership, -1)
                FROM answers.events
                ORDER BY event_id
                """
            )
        );
    }

    [Fact]
    public void Features_OfAPastAndAComingEvent_FollowTheSchedule()
    {
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("subway.csv", Turnstile.Bare + Turnstile.Hours(Enumerable.Range(0, 24 * 14), _ => 100));
        warehouse.Holding(
            "events.csv",
            EventLists.Of("a,2024-04-01,19:00,22:00,1,Past,", "b,2024-04-15,19:00,21:30,1,Coming,")
        );

        Assert.Equal(
            ["20|1|0|210|0", "21|1|1|150|0.5", "22|1|1|90|0.5", "23|1|0|30|0", "0|0|0|0|0"],
            warehouse.Rows(
                """
                SELECT hour_of_day, is_around_event, is_crowd_leaving, event_minutes_left, usual_crowd_share
                FROM features.subway_week_ahead
                WHERE is_coming = 1 AND hour_start BETWEEN '2024-04-15T20:00:00' AND '2024-04-16T00:00:00'
                ORDER BY hour_start
                """
            )
        );
    }

    [Fact]
    public void BikeRushes_NearAndFarFromAnEventsStation_NameItOnlyWhenNear()
    {
        var near = new Dock("1", "Near", 40.7540, -73.99);
        var far = new Dock("2", "Far", 40.7550, -73.99);
        string[] starts =
        [
            .. Enumerable.Range(1, 30).Select(day => $"2021-06-{day:00} 08:00:00"),
            .. Enumerable.Range(10, 9).Select(minute => $"2021-06-15 08:{minute}:00"),
        ];
        var trips =
            from dock in new[] { near, far }
            from start in starts
            select new Trip(start, dock) { Ride = dock.Name + start };
        using var warehouse = TestWarehouse.Open(kind);
        warehouse.Load("bikes.csv", TripFiles.New([.. trips]));
        warehouse.Load(
            "subway.csv",
            "transit_timestamp,station_complex_id,ridership,latitude,longitude\n2024-04-01T08:00:00,1,5,40.75,-73.99\n"
        );
        warehouse.Holding("events.csv", EventLists.Of("a,2021-06-15,10:00,12:00,1,Parade,"));

        Assert.Equal(
            ["Far|none|0", "Near|Parade|1"],
            warehouse.Rows(
                """
                SELECT station_name, COALESCE(event_name, 'none'), events
                FROM answers.bike_unusual_hours
                ORDER BY station_name
                """
            )
        );
    }
}
