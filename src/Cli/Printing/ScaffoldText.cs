using Warehouse.Database;
using Warehouse.Loader.Scaffolding;
using Warehouse.Loader.Scaffolding.Updating;
using Warehouse.Pipeline;

namespace Warehouse.Cli.Printing;

/// <summary>Words what `new` found in the sample file, what it wrote, and the command to run next.</summary>
internal static class ScaffoldText
{
    private const int LongestHeader = 40;

    public static IEnumerable<string> Of(Scaffold scaffold, ScaffoldOptions options) =>
        [
            $"From {Words.Count(scaffold.RowsRead, "row")} of {options.From}:",
            "",
            .. TextTable.Lines(
                ["header", "column", "type"],
                scaffold.Columns.Select(column => new[] { column.Header.Cut(LongestHeader), column.Name, column.Type }),
                "  "
            ),
            "",
            .. scaffold.Notes,
            "",
            $"Wrote {Words.Count(scaffold.Files.Count, "file")}:",
            .. scaffold.Files.Select(path => $"  {path}"),
            "",
            "Check the types in the migration, which cannot be edited once it is applied. Then:",
            $"  {NextCommand(options, scaffold.NeedsSourceOption)}",
        ];

    public static IEnumerable<string> Of(SubjectUpdate update, ScaffoldOptions options)
    {
        var rows = $"{Words.Count(update.RowsRead, "row")} of {options.From}";
        if (update.Changes.Count == 0)
        {
            return [$"Nothing differs: {options.Name} fits the {rows}. No file was written.", .. update.Notes];
        }

        return
        [
            .. Section($"From {rows}:", update.Changes),
            .. Section("Note:", update.Notes),
            .. Section($"Wrote {Words.Count(update.Files.Count, "file")}:", update.Files),
            .. Section("Left to do by hand:", update.ByHand),
            "Check the changes. A migration cannot be edited once it is applied. Then:",
            $"  {NextCommand(options, needsSource: false)}",
        ];
    }

    private static IEnumerable<string> Section(string heading, IReadOnlyList<string> lines) =>
        lines.Count == 0 ? [] : [heading, .. lines.Select(line => $"  {line}"), ""];

    private static string NextCommand(ScaffoldOptions options, bool needsSource)
    {
        var source = needsSource ? $" --source {options.Name}" : "";
        return $"warehouse run --project {QuoteForShell(options.Project)}{source} {QuoteForShell(options.From)}";
    }

    private static string QuoteForShell(string word)
    {
        var isPlain = word.All(letter => char.IsLetterOrDigit(letter) || letter is '/' or '.' or '_' or '-' or ':');
        if (isPlain)
        {
            return word;
        }

        return OperatingSystem.IsWindows()
            ? $"\"{word}\""
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }
}
