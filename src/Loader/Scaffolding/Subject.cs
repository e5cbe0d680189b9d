using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Loader.Scaffolding.Forecasting;

namespace Warehouse.Loader.Scaffolding;

/// <summary>A column that a generated view computes.</summary>
internal sealed record ComputedColumn(string Name, string Sql);

/// <summary>The first view in answers, which groups the kept rows.</summary>
/// <param name="Grain">What one row is, in a word.</param>
internal sealed record FirstAnswer(string View, string Grain, ComputedColumn Key);

/// <summary>The rule that the line view starts with, which excludes a line that lacks values.</summary>
/// <param name="Columns">Values in these are enough for a line to pass.</param>
internal sealed record FirstRule(string Name, string Condition, IReadOnlyList<SubjectColumn> Columns);

/// <summary>
/// The plan of a new subject: the sample file's columns, which of them is the time, the target or the key, and the
/// features and first answer that follow from them.
/// </summary>
internal sealed record Subject(
    string Name,
    long Rows,
    IReadOnlyList<SubjectColumn> Columns,
    SubjectColumn? Time,
    SubjectColumn? Target,
    SubjectKey? Key
)
{
    private const int MostAverages = 5;

    /// <summary>Null unless the subject is forecast as series.</summary>
    public SeriesColumns? SeriesColumns { get; init; }

    /// <summary>Whether it has a model that predicts each row from that row's other columns.</summary>
    public bool HasRowModel => Time is not null && Target is not null && SeriesColumns is null;

    /// <summary>The columns of its tables in staging and core.</summary>
    public IEnumerable<string> TableColumns => ["load_id", "line_number", .. Columns.Select(column => column.Name)];

    /// <summary>A column that alone tells rows apart: the key, or else an id, as far as the sample shows.</summary>
    public SubjectColumn? Id =>
        Key switch
        {
            null => LikelyId,
            { Columns: [var only] } when only != Time => only,
            _ => null,
        };

    private SubjectColumn? LikelyId =>
        Columns.FirstOrDefault(column =>
            column != Target
            && SeriesColumns?.Uses(column) != true
            && column.IsId
            && column.Tally.Values == Rows
            && !column.IsCategory
            && column.Tally.Distinct > 1
        );

    public IEnumerable<SubjectColumn> Numbers =>
        Columns.Where(column => column != Target && column.IsMeasure && !column.IsLabel && Key?.Uses(column) != true);

    public IEnumerable<SubjectColumn> Categories =>
        Columns.Where(column => column != Target && column != Id && column.IsCategory);

    /// <summary>The first answer's columns of means.</summary>
    public IEnumerable<(string Name, SubjectColumn Of)> Averages =>
        Numbers
            .Prepend(Target)
            .OfType<SubjectColumn>()
            .Take(MostAverages)
            .Select(column => (Unused($"avg_{column.Name}"), column));

    public static Subject Of(Sample sample, ScaffoldOptions options)
    {
        var columns = SampleColumns.Of(sample);
        var choice = new ColumnChoice(columns);
        var time = choice.Choose("--time", options.Time, "dates or times", type => type.IsTemporal);
        var target = choice.Choose("--target", options.Target, "numbers", type => type.IsNumber);
        var series = options.Series is null ? null : SeriesColumns.Of(choice, options.Series);
        var key = SubjectKey.Of(choice, options);
        if (target is not null && key?.Uses(target) == true)
        {
            throw new UsageException($"--target: {target.Name} tells rows or versions apart. Choose another column.");
        }

        // The time of an update moves with each version, so it is the last choice for when a row happened.
        time ??= columns
            .Where(column => column.Type.IsTemporal && !column.IsLabel)
            .OrderBy(column => column == key?.Updated)
            .ThenByDescending(column => column.Tally.Values)
            .FirstOrDefault();
        if (target is not null && time is null)
        {
            throw new UsageException(
                $"{options.From} has no column of dates or times, and a model is tested on its latest rows. "
                    + "Name one with --time, or leave out --target."
            );
        }

        target ??= columns.LastOrDefault(column =>
            column.IsMeasure && column.Tally.Distinct > 1 && key?.Uses(column) != true && series?.Uses(column) != true
        );
        return new Subject(options.Name, sample.Rows, columns, time, target, key) { SeriesColumns = series };
    }

    /// <summary>Excludes a line with no key, else one with no time, else one with no values at all.</summary>
    public FirstRule FirstRule()
    {
        if (Key is not null)
        {
            return new("no_key", AreNull(Key.Columns, "OR"), Key.Columns);
        }

        return Time is null
            ? new("no_values", AreNull(Columns, "AND"), [.. Columns.Take(1)])
            : new("no_time", $"{Time.Name} IS NULL", [Time]);

        static string AreNull(IEnumerable<SubjectColumn> columns, string conjunction) =>
            string.Join($"\n            {conjunction} ", columns.Select(column => $"{column.Name} IS NULL"));
    }

    /// <summary>Features made from the time, the weekday first.</summary>
    public IEnumerable<ComputedColumn> CalendarFeatures()
    {
        if (Time is null)
        {
            yield break;
        }

        // 1900-01-01 was a Monday.
        yield return new(Unused("day_of_week"), $"DATEDIFF(day, '19000101', {Time.Name}) % 7 + 1");
        if (Time.Type.Kind != SqlKind.Date)
        {
            yield return new(Unused("hour_of_day"), $"DATEPART(hour, {Time.Name})");
        }

        yield return new(Unused("month_of_year"), $"MONTH({Time.Name})");
    }

    /// <summary>Groups by month if there is a time, else by the first category, else by load.</summary>
    public FirstAnswer Answer()
    {
        if (Time is not null)
        {
            var month = $"DATEFROMPARTS(YEAR({Time.Name}), MONTH({Time.Name}), 1)";
            return new($"answers.{Name}_by_month", "month", new("month_start", month));
        }

        if (Categories.FirstOrDefault() is { } category)
        {
            return new($"answers.{Name}_by_group", "group", new(category.Name, category.Name));
        }

        return new($"answers.{Name}_by_load", "load", new("load_id", "load_id"));
    }

    /// <summary>A name for a computed column that no column of the file has.</summary>
    public string Unused(string name) => SafeNames.Unused(name, next => Columns.Any(column => column.Name == next));
}
