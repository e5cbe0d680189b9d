namespace Warehouse.Samples.Events;

/// <summary>A made-up game or concert, whose crowd goes home through one subway station.</summary>
internal sealed record CityEvent(string Name, string Type, int StationNumber, DateTime Start, int Attendance)
{
    private const int LengthHours = 3;
    private const int DaysApart = 6;
    private const int EventsInMonth = 5;
    private const int ArenaStationNumber = 0;
    private const int BallparkStationNumber = 2;
    private const double ShareLeavingAtOnce = 0.2;
    private const double ShareLeavingLater = 0.05;

    private static readonly int[] StartHours = [13, 16, 18, 19, 20, 21];

    public DateTime End => Start.AddHours(LengthHours);

    /// <summary>The events of the whole period, in order. Each month has its own random numbers.</summary>
    public static IEnumerable<CityEvent> AllIn(City city)
    {
        foreach (var month in city.Months)
        {
            var random = city.RandomFor("events", month.DayNumber);
            for (var number = 0; number < EventsInMonth; number++)
            {
                var day = month.AddDays((number * DaysApart) + (int)(4 * random.Fraction()));
                var hour = StartHours[(int)(StartHours.Length * random.Fraction())];
                var start = day.ToDateTime(new TimeOnly(hour, 0));
                var attendance = 1000 * (10 + (int)(10 * random.Fraction()));
                yield return number % 2 == 0
                    ? new("Concert at Sample Arena", "Concert", ArenaStationNumber, start, attendance)
                    : new("Game at Sample Park", "Sports", BallparkStationNumber, start, attendance);
            }
        }
    }

    /// <summary>How many of the crowd enter the station in each hour after the event.</summary>
    public IEnumerable<(DateTime Hour, double Riders)> Crowd() =>
        [(End, Attendance * ShareLeavingAtOnce), (End.AddHours(1), Attendance * ShareLeavingLater)];
}
