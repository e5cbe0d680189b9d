namespace Warehouse.Loader.Scaffolding.Forecasting;

/// <summary>
/// Writes the views that turn a subject's rows into a grid with one row for every series and step, coming steps
/// included.
/// </summary>
internal sealed class GridSql(Series series, SeriesNames names)
{
    private readonly string name = series.Name;
    private readonly string step = series.Step.Name;

    /// <summary>The calendar's columns in the grid, which are all known in advance.</summary>
    public IReadOnlyList<ComputedColumn> Calendar =>
        series.Step.Name switch
        {
            "hour" =>
            [
                new("hour_of_day", "grid.step_number % 24"),
                .. DayColumns(dayNumber: "grid.step_number / 24"),
                new("month_of_year", "MONTH(grid.step_on)"),
            ],
            "day" =>
            [
                .. DayColumns(dayNumber: "grid.step_number"),
                new("day_of_year", "DATEPART(dayofyear, grid.step_on)"),
            ],
            _ =>
            [
                new("holidays", "COALESCE(holiday.holidays, 0)"),
                new("day_of_year", "DATEPART(dayofyear, grid.step_on)"),
            ],
        };

    private IEnumerable<SubjectColumn> Values => [series.Target, .. series.Known, .. series.Later];

    public IEnumerable<ProjectFile> Files() =>
        [
            new($"transforms/{name}/features.{name}_reading.sql", ReadingView()),
            new($"transforms/{name}/features.{name}_step.sql", StepView()),
            new($"transforms/{name}/features.{name}_span.sql", SpanView()),
            new($"transforms/{name}/features.{name}_grid.sql", GridView()),
        ];

    private static ComputedColumn[] DayColumns(string dayNumber) =>
        [
            new("day_of_week", $"{dayNumber} % 7 + 1"),
            new("is_weekend", $"IIF({dayNumber} % 7 >= 5, 1, 0)"),
            new("is_holiday", "IIF(holiday.holiday_on IS NULL, 0, 1)"),
            new("is_before_holiday", "IIF(tomorrow.holiday_on IS NULL, 0, 1)"),
            new("is_after_holiday", "IIF(yesterday.holiday_on IS NULL, 0, 1)"),
        ];

    private string ReadingView()
    {
        var entity = series.Entity is null ? [] : new[] { SqlLayout.Aliased(series.Entity.Name, names.Entity) };
        string[] columns =
        [
            "load_id",
            .. entity,
            SqlLayout.Aliased(series.Time.Name, names.Time),
            SqlLayout.Aliased(series.StepOf(series.Time.Name), "step_number"),
            .. Values.Select(column =>
                SqlLayout.Aliased(IsNumber(column) ? column.AsFloat : column.Name, names.Of(column))
            ),
        ];
        var meaning =
            $"One row per row of core.{name} that has a time. Which {step} does it fall in? "
            + $"The {step}s are numbered from a {series.Origin.DayOfWeek} in the year 1.";
        return $"""
            {SqlLayout.Comment(meaning)}
            CREATE VIEW features.{name}_reading AS
            SELECT
                {SqlLayout.OnePerLine(columns)}
            FROM core.{name}
            WHERE {series.Time.Name} IS NOT NULL;

            """;
    }

    private bool IsNumber(SubjectColumn column) => column == series.Target || !Series.IsCategory(column);

    private string Gathered(SubjectColumn column)
    {
        var ofOthers = IsNumber(column) ? "AVG" : "MAX";
        var function = column == series.Target && series.AddsRows ? "SUM" : ofOthers;
        return SqlLayout.Aliased($"{function}({names.Of(column)})", names.Of(column), indent: 8);
    }

    private string StepView()
    {
        string[] grain = [.. names.EntityColumn, "step_number"];
        var number = series.Entity is null ? "1" : $"DENSE_RANK() OVER (ORDER BY {names.Entity})";
        string[] columns = [$"{number} AS series_number", .. grain, .. Values.Select(column => names.Of(column))];
        var meaning = $"One row per series and {step} that the files have. What were its values?";

        // A key has already left one version of each row, so the rows of all files count.
        var isByFile = series.Subject.Key is null;
        string[] groups = isByFile ? ["load_id", .. grain] : grain;
        return $"""
            {SqlLayout.Comment(meaning)}
            CREATE VIEW features.{name}_step AS
            WITH gathered AS (
                SELECT
                    {SqlLayout.OnePerLine([.. groups, .. Values.Select(Gathered)], indent: 8)}
                FROM features.{name}_reading
                GROUP BY {string.Join(", ", groups)}
            ){(isByFile ? RankedByFile(grain) : "")}
            SELECT
                {SqlLayout.OnePerLine(columns)}
            FROM {(isByFile ? "ranked\nWHERE edition_rank = 1" : "gathered")};

            """;
    }

    private string RankedByFile(string[] grain) =>
        $"""
            ,
            -- Where files overlap, only the newest that has a target for the {step} counts.
            ranked AS (
                SELECT
                    gathered.*,
                    ROW_NUMBER() OVER (
                        PARTITION BY {string.Join(", ", grain.Select(column => $"gathered.{column}"))}
                        ORDER BY IIF(gathered.{names.Target} IS NULL, 1, 0), edition.edition_number DESC
                    ) AS edition_rank
                FROM gathered
                LEFT JOIN meta.load_edition AS edition ON edition.load_id = gathered.load_id
            )
            """;

    /// <summary>A forecast is stored under a text, so rows with no entity are given one.</summary>
    private string EntityLabel() =>
        series.Entity switch
        {
            null => $"CAST(N'{name}' AS nvarchar({SafeNames.Longest}))",
            { Type.IsText: true } => $"COALESCE({names.Entity}, N'(none)')",
            _ => $"COALESCE(CAST({names.Entity} AS nvarchar(40)), N'(none)')",
        };

    private string SpanView()
    {
        var silence = series.Step.InWords(series.Step.EndsAfter);
        var groups = string.Join(", ", ["series_number", .. names.EntityColumn]);
        return $"""
            -- One row per series. From which {step} to which does its grid run?
            CREATE VIEW features.{name}_span AS
            WITH listed AS (
                SELECT
                    {groups},
                    MIN(step_number) AS first_step,
                    MAX(step_number) AS last_listed_step,
                    MAX(CASE WHEN {names.Target} IS NOT NULL THEN step_number END) AS last_known_step
                FROM features.{name}_step
                GROUP BY {groups}
            ),
            ended AS (
                SELECT listed.*, MAX(last_known_step) OVER () AS data_end_step
                FROM listed
            ),
            -- While a forecast is made across a gap, ml.forecast_scope says how far it must reach.
            scoped AS (
                SELECT
                    ended.*,
                    {series.StepOf("DATEADD(second, -1, wanted.needed_until)")} AS needed_step
                FROM ended
                LEFT JOIN ml.forecast_scope AS wanted
                    ON wanted.oldest_origin <= {series.StartOf("ended.data_end_step + 1")}
            )
            SELECT
                series_number,
                {SqlLayout.Aliased(EntityLabel(), names.Entity)},
                data_end_step,
                IIF(first_step > data_end_step, data_end_step + 1, first_step) AS first_step,
                CASE
                    -- A series has ended if it has no target in the last {silence} and no row after them.
                    WHEN COALESCE(last_known_step, 0) <= data_end_step - {series.Step.EndsAfter}
                        AND last_listed_step <= data_end_step THEN last_known_step
                    WHEN needed_step > data_end_step + {series.Horizon} THEN needed_step
                    ELSE data_end_step + {series.Horizon}
                END AS last_step
            FROM scoped;

            """;
    }

    private string GridView()
    {
        var isHourly = series.Step == SeriesStep.Hour;
        string[] columns =
        [
            "grid.series_number",
            $"grid.{names.Entity}",
            "grid.step_number",
            SqlLayout.Aliased(isHourly ? series.StartOf("grid.step_number") : "grid.step_on", names.Time),
            "IIF(grid.step_number > grid.data_end_step, 1, 0) AS is_coming",
            .. Values.Select(column => $"listed.{names.Of(column)}"),
            .. Calendar.Select(column => SqlLayout.Aliased(column.Sql, column.Name)),
        ];
        return $"""
            -- One row per series and {step}, with no gaps and with the coming {step}s. What kind of {step} is it?
            -- Where the files have no row, the values are NULL, which means unknown.
            CREATE VIEW features.{name}_grid AS
            WITH digits AS (
                SELECT n FROM (VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)) AS digit (n)
            ),
            hundred AS (
                SELECT tens.n * 10 + ones.n AS n FROM digits AS tens CROSS JOIN digits AS ones
            ),
            -- Three digits in base 100 count back from the last {step} of each series to its first.
            counted AS (
                SELECT
                    span.series_number,
                    span.{names.Entity},
                    span.data_end_step,
                    span.last_step - (high.n * 10000 + middle.n * 100 + low.n) AS step_number
                FROM features.{name}_span AS span
                JOIN hundred AS high ON high.n * 10000 <= span.last_step - span.first_step
                JOIN hundred AS middle ON high.n * 10000 + middle.n * 100 <= span.last_step - span.first_step
                JOIN hundred AS low ON high.n * 10000 + middle.n * 100 + low.n <= span.last_step - span.first_step
            ),
            grid AS (
                SELECT counted.*, CAST({series.StartOf("step_number")} AS date) AS step_on
                FROM counted
            )
            SELECT
                {SqlLayout.OnePerLine(columns)}
            FROM grid
            LEFT JOIN features.{name}_step AS listed
                ON listed.series_number = grid.series_number AND listed.step_number = grid.step_number
            {HolidayJoins()};

            """;
    }

    private string HolidayJoins()
    {
        if (series.Step != SeriesStep.Week)
        {
            return """
                LEFT JOIN core.holiday AS holiday ON holiday.holiday_on = grid.step_on
                LEFT JOIN core.holiday AS tomorrow ON tomorrow.holiday_on = DATEADD(day, 1, grid.step_on)
                LEFT JOIN core.holiday AS yesterday ON DATEADD(day, 1, yesterday.holiday_on) = grid.step_on
                """;
        }

        return $"""
            LEFT JOIN (
                SELECT step_number, COUNT(DISTINCT holiday_name) AS holidays
                FROM (
                    SELECT holiday_name, {series.StepOf("holiday_on")} AS step_number
                    FROM core.holiday
                ) AS numbered
                GROUP BY step_number
            ) AS holiday ON holiday.step_number = grid.step_number
            """;
    }
}
