using System.Globalization;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Loader.Scaffolding.Forecasting;

/// <summary>
/// The plan of a subject that is forecast: its step, its horizon, and which of its columns are known in advance.
/// </summary>
/// <param name="Horizon">In steps.</param>
/// <param name="Origin">The start of step number 0.</param>
/// <param name="AddsRows">The rows of one step are parts, whose targets are added up and not averaged.</param>
internal sealed record Series(Subject Subject, SeriesStep Step, int Horizon, DateTime Origin, bool AddsRows)
{
    private const int LongestHorizonWeeks = 520;

    public string Name => Subject.Name;

    public SubjectColumn Time => Subject.Time!;

    public SubjectColumn Target => Subject.Target!;

    public SubjectColumn? Entity => Subject.SeriesColumns!.Entity;

    public IReadOnlyList<SubjectColumn> Known => Subject.SeriesColumns!.Known;

    /// <summary>The other numbers and categories, which are known only once their step is over.</summary>
    public IReadOnlyList<SubjectColumn> Later =>
        [.. Subject.Numbers.Concat(Subject.Categories).Where(column => !Subject.SeriesColumns!.Uses(column))];

    /// <summary>It is no date, because Babelfish cannot add to a date before 1753.</summary>
    private string OriginSql =>
        string.Create(CultureInfo.InvariantCulture, $"CAST('{Origin:yyyy-MM-dd}' AS datetime2(0))");

    public static Series Of(Subject subject, ScaffoldOptions options, CancellationToken cancellation)
    {
        if (subject is not { Time: { } time, Target: { } target, SeriesColumns: { } columns })
        {
            throw new UsageException(
                "A forecast needs a column of dates or times and a column of numbers. "
                    + "Name them with --time and --target."
            );
        }

        columns.Check(time, target);
        var asked = options.Series!;
        var times = SampleTimes.Read(options.From, time, columns.Entity, cancellation);
        var step = asked.Step is null ? times.FindStep(time.Name) : SeriesStep.Named(asked.Step);
        if (step == SeriesStep.Hour && time.Type.Kind == SqlKind.Date)
        {
            throw new UsageException($"--step: {time.Name} has no times of day. Choose day or week.");
        }

        var longestHorizon = LongestHorizonWeeks * step.PerWeek;
        if (asked.Horizon < 1 || asked.Horizon > longestHorizon)
        {
            throw new UsageException($"--horizon counts {step.Name}s here. Give a number from 1 to {longestHorizon}.");
        }

        return new(subject, step, asked.Horizon, times.OriginOf(step), times.HasSeveralRowsPer(step));
    }

    /// <summary>Whether a column's values are names, even if they are written as numbers.</summary>
    public static bool IsCategory(SubjectColumn column) => column.Type.IsText || column.IsId;

    /// <summary>The fewest whole periods of so many steps that reach back to the horizon.</summary>
    public int PeriodsBack(int stepsPerPeriod) => (Horizon + stepsPerPeriod - 1) / stepsPerPeriod;

    /// <summary>The T-SQL for the number of the step that a time falls in.</summary>
    public string StepOf(string time) =>
        Step == SeriesStep.Week
            ? $"DATEDIFF(day, {OriginSql}, {time}) / 7"
            : $"DATEDIFF({Step.Name}, {OriginSql}, {time})";

    /// <summary>The T-SQL for the time at which a step starts.</summary>
    public string StartOf(string stepNumber) => $"DATEADD({Step.Name}, {stepNumber}, {OriginSql})";

    /// <summary>What `new` tells the user of the choices that it made.</summary>
    public IEnumerable<string> Notes()
    {
        var each = Entity is null ? "" : $" for each {Entity.Name}";
        yield return $"The step is one {Step.Name}. The model forecasts {Target.Name}{each}, "
            + $"{Step.InWords(Horizon)} ahead. A missing {Step.Name} counts as unknown, not as zero.";
        if (AddsRows)
        {
            var orEntity = Entity is null ? " If the rows are of several series, give --entity." : "";
            yield return $"Most {Step.Name}s have several rows, so {Target.Name} is added up over them. "
                + $"For their mean, change SUM to AVG in features.{Name}_step.{orEntity}";
        }

        if (Known.Count > 0)
        {
            yield return $"Known in advance: {NamesOf(Known)}. "
                + $"Give their coming values in rows that leave {Target.Name} empty.";
        }

        if (Later.Count > 0)
        {
            yield return $"Known only afterwards, and so used as lags: {NamesOf(Later)}. "
                + "--known names a column that is known in advance.";
        }

        yield return "The holidays are the federal ones of the United States, from 2000 to 2040.";
    }

    private static string NamesOf(IEnumerable<SubjectColumn> columns) =>
        string.Join(", ", columns.Select(column => column.Name));
}
