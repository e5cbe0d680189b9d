using CsCheck;
using Warehouse.EndToEnd.Events;

namespace Warehouse.EndToEnd.Increments;

/// <summary>Lists of events that revise each other, at the stations and on the days of the subway's files.</summary>
internal static class EventSubject
{
    public static Subject Create()
    {
        var lines =
            from id in Gen.OneOf("1", "2", "3", "")
            from day in Gen.OneOf("2021-03-30", "2021-03-31", "2021-04-01", "1999-01-01")
            from times in Gen.OneOf("07:00,09:30", "22:00,01:00", "8 PM,", ",")
            from station in Gen.OneOf("1", "1.0", "2", "")
            from name in Gen.OneOf("Game", "Concert")
            select $"{id},{day},{times},{station},{name},";
        var files =
            from name in Gen.OneOf("events-2021-03-01.csv", "events-2021-03-08.csv", "events.csv")
            from rows in lines.Array[3, 13]
            select new InputFile(name, EventLists.Of(rows));
        return new("events", files, ["core.city_event", "core.city_event_hour"]);
    }
}
