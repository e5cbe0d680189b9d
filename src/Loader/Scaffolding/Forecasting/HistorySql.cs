namespace Warehouse.Loader.Scaffolding.Forecasting;

/// <summary>
/// Writes the view of a series' lags and means, in the target's own units. Each of them stops short of the horizon.
/// </summary>
internal sealed class HistorySql(Series series, SeriesNames names)
{
    private const string InSeries = "PARTITION BY series_number ORDER BY step_number";
    private const int WeeksPerYear = 52;
    private const int LikeDays = 10;

    private readonly SeriesStep step = series.Step;
    private readonly string target = names.Target;

    /// <summary>The latest steps that are known, then the same time on the latest day and in the latest week.</summary>
    public IReadOnlyList<ComputedColumn> Lags
    {
        get
        {
            var stepsPerDay = Math.Max(1, SeriesStep.Day.Hours / step.Hours);
            int[] distances =
            [
                series.Horizon,
                series.Horizon + 1,
                series.Horizon + 2,
                series.PeriodsBack(stepsPerDay) * stepsPerDay,
                WeekLag,
            ];
            return
            [
                .. distances.Distinct().Order().Select(steps => new ComputedColumn(LagName(steps), Lag(target, steps))),
            ];
        }
    }

    public string LastWeek => LagName(WeekLag);

    /// <summary>Means of the same time in earlier weeks or days.</summary>
    public IReadOnlyList<ComputedColumn> Usuals
    {
        get
        {
            List<ComputedColumn> usuals =
            [
                new("usual_4_weeks", SameTimeOfWeek(target, weeks: 4)),
                new("usual_12_weeks", SameTimeOfWeek(target, weeks: 12)),
            ];
            if (step == SeriesStep.Hour)
            {
                var daysBack = series.PeriodsBack(SeriesStep.Day.Hours);
                var mean = Mean(target, "series_number, hour_of_day, is_weekend", daysBack, LikeDays);
                usuals.Add(new("usual_like_days", mean));
            }

            return usuals;
        }
    }

    public IReadOnlyList<ComputedColumn> Means =>
        [
            .. new[] { step.ShortSpan, step.MiddleSpan, step.LongSpan }.Select(span => Recent("mean", target, span)),
            new("mean_ever", Ever(target)),
        ];

    /// <summary>The spans, in steps, over which the target is compared with what is usual.</summary>
    public IReadOnlyList<int> PaceSpans => [1, step.ShortSpan, step.MiddleSpan, step.LongSpan];

    /// <summary>Hours have enough history in their days and weeks, and a year of them is costly.</summary>
    public bool HasYearBefore => step != SeriesStep.Hour;

    /// <summary>The numbers that need no scaling: what the other columns and the holidays were.</summary>
    public IReadOnlyList<ComputedColumn> OtherNumbers =>
        [
            .. new[] { series.Horizon, WeekLag }.Distinct().Select(HolidayLag),
            .. series.Later.Where(column => !Series.IsCategory(column)).SelectMany(LaterNumber),
        ];

    /// <summary>What the known numbers were at the times that the usual target comes from.</summary>
    public IReadOnlyList<ComputedColumn> KnownUsuals =>
        [
            .. series
                .Known.Where(column => !Series.IsCategory(column))
                .Select(column => new ComputedColumn(
                    names.Of(column, "_usual"),
                    SameTimeOfWeek(names.Of(column), weeks: 4)
                )),
        ];

    public IReadOnlyList<ComputedColumn> Categories => [.. series.Later.Where(Series.IsCategory).Select(Latest)];

    private int WeekLag => series.PeriodsBack(step.PerWeek) * step.PerWeek;

    public ProjectFile File()
    {
        var meaning =
            $"One row per series and {step.Name}. What was known {step.InWords(series.Horizon)} before it? "
            + "A mean is over the values that are known, and NULL where none is.";
        return new(
            $"transforms/{series.Name}/features.{series.Name}_history.sql",
            $"""
            {SqlLayout.Comment(meaning)}
            CREATE VIEW features.{series.Name}_history AS
            -- These windows are over the same time of the week, or of like days: weekdays, or days of the weekend.
            WITH seasonal AS (
                SELECT
                    grid.*,
                    {SqlLayout.Computed([.. Usuals, .. KnownUsuals], indent: 8)}
                FROM features.{series.Name}_grid AS grid
            ),
            blended AS (
                SELECT seasonal.*, (COALESCE(usual_4_weeks, {Usuals[^1].Name}) + {Usuals[^1].Name}) / 2 AS usual
                FROM seasonal
            ),
            -- A surprise is the target less what is usual. It tells of its own {step.Name}, so it is no feature yet.
            compared AS (
                SELECT
                    blended.*,
                    {target} - usual AS surprise,
                    CASE WHEN {target} IS NOT NULL THEN ABS(usual) END AS expected
                FROM blended
            ),
            pooled AS (
                SELECT
                    compared.*,
                    AVG(surprise) OVER (PARTITION BY step_number) AS all_surprise,
                    AVG(expected) OVER (PARTITION BY step_number) AS all_expected
                FROM compared
            )
            -- Here a row is one {step.Name}, so every lag and window must end at least {series.Horizon} back.
            SELECT
                pooled.*,
                {SqlLayout.Computed(Windows(), indent: 4)}
            FROM pooled;

            """
        );
    }

    private static string Lag(string value, int steps) => $"LAG({value}, {steps}) OVER ({InSeries})";

    private static string Mean(string value, string partition, int rowsBack, int rows) =>
        Mean(value, partition, from: $"{rowsBack + rows - 1}", rowsBack);

    private static string Mean(string value, string partition, string from, int rowsBack) =>
        $"""
            AVG({value}) OVER (
                PARTITION BY {partition} ORDER BY step_number
                ROWS BETWEEN {from} PRECEDING AND {rowsBack} PRECEDING
            )
            """;

    private List<ComputedColumn> Windows()
    {
        string[] compared = series.Entity is null
            ? ["surprise", "expected"]
            : ["surprise", "expected", "all_surprise", "all_expected"];
        List<ComputedColumn> columns =
        [
            .. Lags,
            .. Means,
            Recent("size", $"ABS({target})", step.LongSpan),
            new("size_ever", Ever($"ABS({target})")),
            .. PaceSpans.SelectMany(span => compared.Select(value => Recent(value, value, span))),
            .. OtherNumbers,
            .. Categories,
        ];
        if (HasYearBefore)
        {
            var year = WeeksPerYear * step.PerWeek;
            var yearLag = series.PeriodsBack(year) * year;
            var sizeThen = Mean($"ABS({target})", "series_number", yearLag + series.Horizon, step.LongSpan);
            columns.Add(new("year_before", Lag(target, yearLag)));
            columns.Add(new("year_before_size", sizeThen));
        }

        return columns;
    }

    private string LagName(int steps) => $"lag_{step.InName(steps)}";

    private ComputedColumn Recent(string prefix, string value, int span) =>
        new(
            $"{prefix}_{step.InName(span)}",
            span == 1 ? Lag(value, series.Horizon) : Mean(value, "series_number", series.Horizon, span)
        );

    private string Ever(string value) => Mean(value, "series_number", from: "UNBOUNDED", series.Horizon);

    private string SameTimeOfWeek(string value, int weeks)
    {
        var partition = step.Name switch
        {
            "hour" => "series_number, day_of_week, hour_of_day",
            "day" => "series_number, day_of_week",
            _ => "series_number",
        };
        return Mean(value, partition, series.PeriodsBack(step.PerWeek), weeks);
    }

    private ComputedColumn HolidayLag(int steps) =>
        new($"holiday_{LagName(steps)}", Lag(step == SeriesStep.Week ? "holidays" : "is_holiday", steps));

    private ComputedColumn Latest(SubjectColumn column) =>
        new(names.Of(column, "_lag"), Lag(names.Of(column), series.Horizon));

    private ComputedColumn[] LaterNumber(SubjectColumn column) =>
        [
            Latest(column),
            new(names.Of(column, "_mean"), Mean(names.Of(column), "series_number", series.Horizon, step.MiddleSpan)),
        ];
}
