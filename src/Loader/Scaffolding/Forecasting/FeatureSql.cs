namespace Warehouse.Loader.Scaffolding.Forecasting;

/// <summary>A group of a model's features, as its definition lists it.</summary>
/// <param name="IsHistory">It is made from what has happened. Otherwise it is known in advance.</param>
internal sealed record SeriesFeatureGroup(string Name, IReadOnlyList<ComputedColumn> Numbers, bool IsHistory)
{
    public IReadOnlyList<string> Categories { get; init; } = [];

    public bool MayBeMissing { get; init; }
}

/// <summary>
/// Chooses the features of a series' model, and writes the view that it reads. Amounts are divided by the series'
/// recent size, so that small and large series teach alike and a growing one stays within what the model has seen.
/// </summary>
internal sealed class FeatureSql(Series series, SeriesNames names, GridSql grid, HistorySql history)
{
    private readonly SeriesStep step = series.Step;

    public IReadOnlyList<SeriesFeatureGroup> Groups()
    {
        var known = series.Known.ToLookup(Series.IsCategory, column => names.Of(column));
        SeriesFeatureGroup[] groups =
        [
            new("calendar", Plain(grid.Calendar), IsHistory: false),
            new("series", [], IsHistory: false) { Categories = series.Entity is null ? [] : [names.Entity] },
            new("known", [.. known[false].Select(Plain)], IsHistory: false)
            {
                Categories = [.. known[true]],
                MayBeMissing = true,
            },
            new("recent", [Plain("scale"), .. Ratios([.. history.Lags, .. history.Means])], IsHistory: true),
            new("usual", [.. Ratios(history.Usuals), .. YearBefore()], IsHistory: true),
            new("pace", [.. history.PaceSpans.SelectMany(OwnPace)], IsHistory: true),
            new(
                "all_series",
                series.Entity is null ? [] : [.. history.PaceSpans.SelectMany(PaceOfAll)],
                IsHistory: true
            ),
            new("others", Plain([.. history.OtherNumbers, .. history.KnownUsuals]), IsHistory: true)
            {
                Categories = [.. history.Categories.Select(column => column.Name)],
            },
        ];
        return [.. groups.Where(group => group.Numbers.Count + group.Categories.Count > 0)];
    }

    public ProjectFile File()
    {
        var meaning =
            $"One row per series and {step.Name} that has a history or is coming. What will {names.Target} be? "
            + $"A feature may use only what was known {step.InWords(series.Horizon)} before, "
            + "which `warehouse test` checks. A ratio is a multiple of the scale. "
            + "A pace is the share by which the target ran above the usual, so 0 is ordinary.";

        // The entity is selected with the time, whether or not it is a feature.
        var features = Groups().Where(group => group.Name != "series").Select(SelectList);
        var size = $"size_{step.InName(step.LongSpan)}";
        var oneMore = series.Target.Type.IsInteger ? " + 1" : "";
        return new(
            $"transforms/{series.Name}/features.{series.Name}.sql",
            $"""
            {SqlLayout.Comment(meaning)}
            CREATE VIEW features.{series.Name} AS
            -- The scale is the target's recent size and a little more, so that a quiet spell cannot make it tiny.
            WITH sized AS (
                SELECT
                    history.*,
                    NULLIF(COALESCE({size}, size_ever) + size_ever / 10{oneMore}, 0) AS own_scale
                FROM features.{series.Name}_history AS history
            ),
            -- A series with no history yet takes the mean scale of the others.
            scaled AS (
                SELECT sized.*, COALESCE(own_scale, AVG(own_scale) OVER (PARTITION BY step_number), 1) AS scale
                FROM sized
            )
            SELECT
                {SqlLayout.OnePerLine([names.Entity, names.Time, names.Target])},
                is_coming,

                -- baselines
                COALESCE({history.LastWeek}, usual_4_weeks, mean_ever, 0) AS baseline_last_week,
                COALESCE(usual_4_weeks, mean_ever, 0) AS four_week_mean,

                {string.Join(",\n\n    ", features)}
            FROM scaled
            WHERE mean_ever IS NOT NULL OR is_coming = 1;

            """
        );
    }

    private static string SelectList(SeriesFeatureGroup group)
    {
        var columns = group.Numbers.Concat(group.Categories.Select(Plain));
        return $"-- {group.Name}\n    {SqlLayout.Computed(columns, indent: 4)}";
    }

    private static ComputedColumn Plain(string name) => new(name, name);

    private static List<ComputedColumn> Plain(IEnumerable<ComputedColumn> columns) =>
        [.. columns.Select(column => Plain(column.Name))];

    private static IEnumerable<ComputedColumn> Ratios(IEnumerable<ComputedColumn> columns) =>
        columns.Select(column => new ComputedColumn($"{column.Name}_ratio", $"{column.Name} / scale"));

    private static string UsualAt(string pace) => $"(usual + ABS(usual) * {pace}) / scale";

    private ComputedColumn[] YearBefore() =>
        history.HasYearBefore ? [new("year_before_ratio", "year_before / NULLIF(year_before_size, 0)")] : [];

    /// <summary>A tenth of the scale keeps the pace from leaping where next to nothing was expected.</summary>
    private ComputedColumn[] OwnPace(int steps)
    {
        var span = step.InName(steps);
        var pace = $"surprise_{span} / (expected_{span} + scale / 10)";
        return [new($"pace_{span}", pace), new($"usual_at_pace_{span}", UsualAt(pace))];
    }

    private ComputedColumn[] PaceOfAll(int steps)
    {
        var span = step.InName(steps);
        var pace = $"all_surprise_{span} / NULLIF(all_expected_{span}, 0)";
        return [new($"all_pace_{span}", pace), new($"usual_at_all_pace_{span}", UsualAt(pace))];
    }
}
