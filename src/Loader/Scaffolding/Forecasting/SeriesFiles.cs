using System.Globalization;

namespace Warehouse.Loader.Scaffolding.Forecasting;

/// <summary>Writes all that a forecast adds to a subject: its views and checks, model, leak test and chart.</summary>
internal sealed class SeriesFiles(Series series)
{
    private const int MostNamesPerLine = 3;
    private const int MostSeriesCharted = 200;

    private readonly SeriesNames names = new(series);

    public IEnumerable<ProjectFile> All()
    {
        var grid = new GridSql(series, names);
        var checks = new GridChecks(series, names);
        var history = new HistorySql(series, names);
        var features = new FeatureSql(series, names, grid, history);
        return
        [
            .. grid.Files(),
            .. checks.Files(),
            history.File(),
            features.File(),
            Model(features.Groups()),
            LeakTest(),
        ];
    }

    /// <summary>The report's chart of the steps ahead, with each series' recent past beside its forecast.</summary>
    public string Chart() =>
        $$"""
            {
                  "title": "The {{series.Step.Name}}s ahead", "kind": "forecast", "is_wide": true,
                  "view": "answers.forecast_with_past", "where": { "model": ["{{series.Name}}"] },
                  "x": "time_at", "y": ["actual", "predicted", "lower_bound", "upper_bound"],
                  "y_title": "{{series.Target.Name}}", "marks": "holiday_name", "as_of": "as_of",
                  "pick": "entity", "order_by": ["entity_place", "time_at"],
                  "up_to": { "entity_place": {{MostSeriesCharted}} },
                  "note": "Up to {{MostSeriesCharted}} series, the largest first. The band is a 90% interval."
                }
            """;

    private static string Group(SeriesFeatureGroup group)
    {
        List<string> members =
        [
            $"\"group\": \"{group.Name}\"",
            $"\"timing\": \"{(group.IsHistory ? "history" : "known")}\"",
        ];
        if (group.MayBeMissing)
        {
            members.Add("\"may_be_missing\": true");
        }

        if (group.Numbers.Count > 0)
        {
            members.Add($"\"numbers\": {List(group.Numbers.Select(column => column.Name))}");
        }

        if (group.Categories.Count > 0)
        {
            members.Add($"\"categories\": {List(group.Categories)}");
        }

        return $"{{\n      {string.Join(",\n      ", members)}\n    }}";
    }

    private static string List(IEnumerable<string> names)
    {
        var lines = names
            .Select(SubjectJson.Quote)
            .Chunk(MostNamesPerLine)
            .Select(line => string.Join(", ", line))
            .ToList();
        return lines.Count <= 1
            ? $"[{string.Concat(lines)}]"
            : $"[\n        {string.Join(",\n        ", lines)}\n      ]";
    }

    private ProjectFile Model(IEnumerable<SeriesFeatureGroup> groups)
    {
        var lastWeek = series.Step == SeriesStep.Week ? "last_known_week" : $"same_{series.Step.Name}_last_week";
        return new(
            $"models/{series.Name}.json",
            $$"""
            {
              "$schema": "../{{SubjectJson.ModelSchema}}",
              "description": "What {{series.Target.Name}} will be, {{series.Step.InWords(series.Horizon)}} ahead.",
              "view": "features.{{series.Name}}",
              "target": "{{names.Target}}",
              "never_negative": {{(series.Target.Numbers.HasNegatives ? "false" : "true")}},
              "relative_to": "scale",
              "time": "{{names.Time}}",
              "entity": "{{names.Entity}}",
              "to_score": "is_coming",
              "horizon_hours": {{series.Horizon * series.Step.Hours}},
              "features": [
                {{string.Join(",\n    ", groups.Select(Group))}}
              ],
              "baselines": [
                { "name": "{{lastWeek}}", "column": "baseline_last_week" },
                { "name": "four_week_mean", "column": "four_week_mean" }
              ],
              "learners": [
                { "name": "ridge" },
                {
                  "name": "lightgbm",
                  "parameters": { "rows": 400000, "trees": 200, "leaves": 63, "leaf_rows": 100, "feature_share": 0.4 }
                }
              ],
              "gap_learner": {
                "name": "lightgbm",
                "parameters": { "rows": 150000, "trees": 80, "leaves": 15, "leaf_rows": 100, "feature_share": 0.5 }
              }
            }

            """
        );
    }

    private ProjectFile LeakTest()
    {
        // Any start of a step would do. This one lies inside a day, a week and a month, and next to a holiday.
        var wanted = new DateTime(2024, 7, 3, 13, 0, 0);
        var moment = wanted.AddTicks(-((wanted - series.Origin).Ticks % series.Step.Length.Ticks));
        var entity = series.Entity is null ? "" : $"\n    \"entity\": \"{series.Entity.Name}\",";
        return new(
            $"tests/{series.Name}/{series.Name}_leak.json",
            $$"""
            {
              "description": "No feature or baseline sees inside the horizon.",
              "model": "{{series.Name}}",
              "leak": {
                "table": "core.{{series.Name}}",
                "time": "{{series.Time.Name}}",{{entity}}
                "known": {{List(series.Known.Select(column => column.Name))}},
                "step_hours": {{series.Step.Hours}},
                "from": "{{moment.ToString("s", CultureInfo.InvariantCulture)}}"
              }
            }

            """
        );
    }
}
