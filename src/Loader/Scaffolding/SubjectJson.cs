using System.Text.Encodings.Web;
using System.Text.Json;
using Warehouse.Dialect;

namespace Warehouse.Loader.Scaffolding;

/// <summary>
/// Writes the JSON definitions of a new subject (source, model and report page), laid out as a person would.
/// </summary>
internal static class SubjectJson
{
    public const string SourceSchema = "schemas/source.schema.json";
    public const string ModelSchema = "schemas/model.schema.json";
    public const string ReportSchema = "schemas/report.schema.json";

    private const int MostIdentifyingColumns = 5;
    private const int LongestAbbreviation = 3;

    public static ProjectFile Source(Subject subject)
    {
        // A required column also rejects the rows that leave it empty, so only one is required. That column and any one
        // of a few more tell the source's files from others. A coming row of a series may have only its time.
        var named = subject.Columns.Where(column => column.Header.Name.Length > 0 && column != subject.Target).ToList();
        SubjectColumn?[] candidates = subject.SeriesColumns is null
            ? [subject.Id, subject.Time, .. named]
            : [subject.Time];
        var required = candidates.FirstOrDefault(column =>
            column is { Header.Name.Length: > 0 } && column.Tally.Values == subject.Rows
        );

        // A keyed subject's files must have the key, but a row without one is loaded and counted as no_key.
        var key = subject.Key?.Columns ?? [];
        if (key.Count > 0)
        {
            required = null;
        }

        var identifying = named.Where(column => column != required).Except(key).Take(MostIdentifyingColumns);
        var keyLine = key.Count == 0 ? "" : $"\n  \"key\": {NamesOf(key)},";

        var rowsAt = subject.Columns.Select(column => column.Header.RowsAt).FirstOrDefault();
        var rowsAtLine = rowsAt is null ? "" : $"\n  \"rows_at\": {JsonSerializer.Serialize(rowsAt)},";
        var zone = rowsAt is null ? "as_written" : "UTC";

        var isNaMissing = IsNaMissing(subject.Columns);
        var columns = subject.Columns.Select(column => SourceColumn(column, column == required, isNaMissing));

        return new(
            $"sources/{subject.Name}.json",
            $$"""
            {
              "$schema": "../{{SourceSchema}}",
              "description": "The files of {{subject.Name}}.",{{rowsAtLine}}
              "times": { "zone": "{{zone}}" },
              "columns": [
                {{string.Join(",\n    ", columns)}}
              ],{{keyLine}}
              "needs_one_of": {{NamesOf(identifying)}}
            }

            """
        );
    }

    public static ProjectFile Model(Subject subject)
    {
        var target = subject.Target!;
        var numbers = NamesOf(subject.Numbers);
        var categories = NamesOf(subject.Categories);
        var calendar = subject.CalendarFeatures().Select(feature => feature.Name).ToList();
        var isYesOrNo = target.Type.Kind == SqlKind.Bit || target.Numbers.IsZeroOrOne;
        var neverNegative = target.Numbers.HasNegatives ? "false" : "true";
        var kind = isYesOrNo
            ? "\"task\": \"classification\",\n  \"metric\": \"roc_auc\""
            : $"\"never_negative\": {neverNegative}";
        return new(
            $"models/{subject.Name}.json",
            $$"""
            {
              "$schema": "../{{ModelSchema}}",
              "description": "What {{target.Name}} will be.",
              "view": "features.{{subject.Name}}",
              "target": "{{target.Name}}",
              {{kind}},
              "time": "{{subject.Time!.Name}}",
              "entity": "{{subject.Id?.Name ?? "row_label"}}",
              "features": [
                { "group": "file", "numbers": {{numbers}}, "categories": {{categories}} },
                { "group": "calendar", "numbers": {{List(calendar)}} }
              ],
              "baselines": [{ "name": "weekday_mean", "mean_by": {{List(calendar.Take(1))}} }],
              "learners": [{ "name": "lightgbm" }]
            }

            """
        );
    }

    /// <param name="firstCharts">They stand before the charts of the first answer.</param>
    public static ProjectFile Report(Subject subject, IEnumerable<string> firstCharts)
    {
        var answer = subject.Answer();
        var title = char.ToUpperInvariant(subject.Name[0]) + subject.Name[1..].Replace('_', ' ');
        var keyFormat = subject.Time is null ? "text" : "month";
        var charts = subject
            .Averages.Select(average => BarChart(answer, $"Average {average.Of.Name}", average.Name))
            .Prepend(BarChart(answer, "Rows", "row_count"));

        return new(
            $"reports/{subject.Name}.json",
            $$"""
            {
              "$schema": "../{{ReportSchema}}",
              "title": "{{title}}",
              "columns": { "{{answer.Key.Name}}": { "format": "{{keyFormat}}" } },
              "figures": [{ "title": "Rows kept", "view": "{{answer.View}}", "column": "row_count" }],
              "charts": [
                {{string.Join(",\n    ", firstCharts.Concat(charts))}}
              ]
            }

            """
        );
    }

    /// <summary>NA among numbers or times shows that the file writes it for a missing value, as R does.</summary>
    public static bool IsNaMissing(IEnumerable<SubjectColumn> columns) =>
        columns.Any(column => !column.Type.IsText && column.Tally.HasNa);

    public static string SourceColumn(SubjectColumn column, bool isRequired, bool isNaMissing)
    {
        List<string> members = [$"\"name\": \"{column.Name}\""];
        if (column.OtherName is not null)
        {
            members.Add($"\"other_names\": {List([column.OtherName])}");
        }

        if (isRequired)
        {
            members.Add("\"is_required\": true");
        }

        if (column.Tally.HasUnixTimes && column.Type.IsTemporal)
        {
            members.Add("\"is_unix_time\": true");
        }

        if (column.Unit is { } unit)
        {
            members.Add($"\"unit\": {Quote(unit)}");
        }

        // Among abbreviations, such as those of countries, NA is a value even in a file that uses it for "missing".
        var holdsAbbreviations =
            column.Type.IsText && column.Numbers.Numbers == 0 && column.Tally.Longest is > 0 and <= LongestAbbreviation;
        var holdsText = column.Type.IsText && column.Tally.Values > 0;
        if (holdsAbbreviations || (holdsText && !isNaMissing))
        {
            members.Add("\"keeps_na\": true");
        }

        return "{ " + string.Join(", ", members) + " }";
    }

    private static string BarChart(FirstAnswer answer, string title, string column) =>
        $"{{ \"title\": \"{title} by {answer.Grain}\", \"kind\": \"bars\", "
        + $"\"view\": \"{answer.View}\", \"x\": \"{answer.Key.Name}\", \"y\": [\"{column}\"] }}";

    private static string NamesOf(IEnumerable<SubjectColumn> columns) => List(columns.Select(column => column.Name));

    private static string List(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Quote))}]";

    public static string Quote(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
