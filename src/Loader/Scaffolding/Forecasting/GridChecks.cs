namespace Warehouse.Loader.Scaffolding.Forecasting;

/// <summary>Writes the checks that warn where the grid merges rows, or is stretched by a stray time.</summary>
internal sealed class GridChecks(Series series, SeriesNames names)
{
    private const int DaysInLongGap = 366;

    /// <summary>The grid counts steps with three digits in base 100.</summary>
    private const int MostSteps = 1_000_000;

    private readonly string name = series.Name;
    private readonly string step = series.Step.Name;

    public IEnumerable<ProjectFile> Files() =>
        [
            new($"checks/{name}/{name}_repeated_steps.sql", RepeatedStepsCheck()),
            new($"checks/{name}/{name}_long_gaps.sql", LongGapsCheck()),
        ];

    private string RepeatedStepsCheck()
    {
        string[] grain = [.. names.EntityColumn, "step_number"];
        var meaning = series.AddsRows
            ? $"Several files have rows for one {step} of a series. Without a key, the forecast adds up only the "
                + "newest file's. If each file holds a part, write the subject with `warehouse new --key COLUMN`."
            : $"A file has several rows for one {step} of a series, and the forecast takes their mean. "
                + $"If they are parts of a total, change AVG to SUM in features.{name}_step and delete this check.";
        string[] groups = series.AddsRows || series.Subject.Key is not null ? grain : ["load_id", .. grain];
        string[] columns = [.. names.EntityColumn, SqlLayout.Aliased($"MIN({names.Time})", names.Time)];
        return $"""
            {SqlLayout.Comment(meaning)}
            -- Severity: warns
            SELECT
                {SqlLayout.OnePerLine(columns)},
                MAX(load_id) AS load_id,
                COUNT_BIG(*) AS row_count
            FROM features.{name}_reading
            WHERE {names.Target} IS NOT NULL
            GROUP BY {string.Join(", ", groups)}
            HAVING {(series.AddsRows ? "MIN(load_id) < MAX(load_id)" : "COUNT_BIG(*) > 1")};

            """;
    }

    private string LongGapsCheck()
    {
        var meaning =
            "A time comes more than a year after the one before it, as a mistyped date does, or a million "
            + $"{step}s after the first, which the grid then leaves out. The forecast starts after the latest target. "
            + $"Exclude wrong rows in core.{name}_line.";
        return $"""
            {SqlLayout.Comment(meaning)}
            -- Severity: warns
            WITH steps AS (
                SELECT DISTINCT step_number
                FROM features.{name}_reading
            ),
            paired AS (
                SELECT
                    step_number,
                    LAG(step_number) OVER (ORDER BY step_number) AS step_before,
                    MIN(step_number) OVER () AS first_step
                FROM steps
            )
            SELECT
                {series.StartOf("step_before")} AS time_before,
                {series.StartOf("step_number")} AS time_after
            FROM paired
            WHERE step_number - step_before > {DaysInLongGap * SeriesStep.Day.Hours / series.Step.Hours}
                OR step_number - first_step >= {MostSteps};

            """;
    }
}
