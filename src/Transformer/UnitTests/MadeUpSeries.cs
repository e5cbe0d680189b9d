using System.Globalization;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Transformer.UnitTests;

/// <summary>How a leak test changes the values that are known only afterwards.</summary>
internal enum ValueChange
{
    Raised,
    Zeroed,
    Emptied,
}

/// <summary>
/// Makes up the rows of a leak test: a few series of random values, which can be changed from some time on.
/// </summary>
internal sealed class MadeUpSeries
{
    public const string LoadId = "load_id";

    private const string LineNumber = "line_number";
    private const int SeriesCount = 3;
    private const int HoursPerDay = 24;

    /// <summary>The last series lacks one row in this many, so that the filling of gaps is tested too.</summary>
    private const int RowsPerGap = 11;

    // The usual values fit any type of number. Raised ones are far larger where the type allows.
    private const int LeastUsual = 20;
    private const int LeastRaised = 60;
    private const int SmallRise = 40;
    private const int LargeRise = 10_000;

    private static readonly TimeSpan HistoryOfHours = TimeSpan.FromDays(7 * 7);
    private static readonly TimeSpan HistoryOfDays = TimeSpan.FromDays(7 * 60);
    private static readonly TimeSpan TimeAfterHorizon = TimeSpan.FromDays(7 * 5);

    private readonly LeakRows leak;
    private readonly TimeSpan horizon;

    public MadeUpSeries(DefinitionFile file, LeakRows leak, IReadOnlyList<Column> columns, TimeSpan horizon)
    {
        this.leak = leak;
        this.horizon = horizon;
        Columns = columns;
        RequireColumns(file, "leak.time", [leak.Time]);
        RequireColumns(file, "leak.entity", leak.Entity is null ? [] : [leak.Entity]);
        RequireColumns(file, "leak.known", leak.Known);
        if (leak.StepHours < 1)
        {
            throw file.Mistake("leak.step_hours", "expected 1 or more");
        }

        From = DateTime.TryParse(leak.From, CultureInfo.InvariantCulture, out var from)
            ? from
            : throw file.Mistake("leak.from", "expected a time, such as \"2024-07-03 13:00\"");
    }

    public IReadOnlyList<Column> Columns { get; }

    public DateTime From { get; }

    public TimeSpan Step => TimeSpan.FromHours(leak.StepHours);

    /// <summary>The history is long enough for lags of weeks, or with longer steps for lags of a year.</summary>
    public IEnumerable<DateTime> Times()
    {
        var history = (leak.StepHours < HoursPerDay ? HistoryOfHours : HistoryOfDays) + (2 * horizon);
        var stepsBefore = (int)(history / Step);
        var stepsAfter = (int)((horizon + TimeAfterHorizon) / Step);
        return Enumerable.Range(-stepsBefore, stepsBefore + stepsAfter).Select(steps => From + (steps * Step));
    }

    /// <summary>The same rows at every call, but for the change to those at or after <paramref name="from"/>.</summary>
    public List<object?[]> Rows(ValueChange? change, DateTime from)
    {
        var random = new Random(1);
        var seriesCount = leak.Entity is null ? 1 : SeriesCount;
        List<object?[]> rows = [];
        foreach (var (place, time) in Times().Index())
        {
            for (var series = 1; series <= seriesCount; series++)
            {
                if (series == SeriesCount && place % RowsPerGap == 0)
                {
                    continue;
                }

                var row = new object?[Columns.Count];
                foreach (var (index, column) in Columns.Index())
                {
                    var usual = random.Next(LeastUsual, LeastRaised);
                    var applied = time >= from && !leak.Known.Any(column.Name.Is) ? change : null;
                    row[index] = PlaceValue(column, time, series, rows.Count) ?? Value(column, usual, applied, time);
                }

                rows.Add(row);
            }
        }

        return rows;
    }

    private static object? Value(Column column, int usual, ValueChange? change, DateTime time)
    {
        var isRoomy = TestValues.Normalize($"{usual + LargeRise}", column.Type) is not null;
        return change switch
        {
            ValueChange.Emptied when column.IsNullable => null,
            null => Typed(column.Type, column.Type.IsText ? usual % SeriesCount : usual, time),

            // A bit is the number's parity, so an odd rise flips it.
            ValueChange.Raised => Typed(column.Type, usual + (isRoomy ? LargeRise : SmallRise - 1), time),
            _ => Typed(column.Type, 0, time),
        };
    }

    private static object? Typed(SqlType type, int number, DateTime time) =>
        type.Kind switch
        {
            SqlKind.Bit => number % 2 == 1,
            SqlKind.TinyInt => (byte)number,
            SqlKind.SmallInt => (short)number,
            SqlKind.Int => number,
            SqlKind.BigInt => (long)number,
            SqlKind.Decimal => (decimal)number,
            SqlKind.Real => (float)number,
            SqlKind.Float => (double)number,
            SqlKind.Date or SqlKind.DateTime or SqlKind.DateTime2 => time.Date.AddDays(number),
            _ when type.IsText => number.ToString(CultureInfo.InvariantCulture),
            _ => null,
        };

    /// <summary>The value of a column that says which row this is. Null for any other column.</summary>
    private object? PlaceValue(Column column, DateTime time, int series, int rowsBefore) =>
        column.Name switch
        {
            var name when name.Is(leak.Time) => time,
            var name when leak.Entity?.Is(name) == true => Typed(column.Type, series, From),
            LoadId => Typed(column.Type, 1, time),
            LineNumber => Typed(column.Type, rowsBefore + 1, time),
            _ => null,
        };

    private void RequireColumns(DefinitionFile file, string key, IEnumerable<string> names)
    {
        var known = Columns.Select(column => column.Name).ToList();
        if (names.FirstOrDefault(name => !known.Exists(name.Is)) is { } unknown)
        {
            throw file.Mistake(key, $"{leak.Table} has no column {unknown}.{Suggestion.For(unknown, known)}");
        }
    }
}
