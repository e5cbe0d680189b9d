using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Transformer.Checks;

/// <summary>
/// A query that must return no rows. Its opening comment says what a row means, and then how much that matters.
/// </summary>
/// <param name="IsForEachSource">It runs once for each source, whose name takes the place of <c>$(source)</c>.</param>
internal sealed record Check(string Name, string Meaning, bool IsBlocking, bool IsForEachSource, DefinitionFile File)
{
    private const string SeverityLabel = "Severity:";
    private const string TitleLabel = "Title:";
    private const string SourceMark = "$(source)";
    private const string ForEachSourceLine = "For each: source";

    /// <summary>What it looks for: the comment's line <c>Title:</c>, or else the file's name in words.</summary>
    public string Title =>
        File.OpeningComment.FirstOrDefault(IsTitle)?[TitleLabel.Length..].Trim() ?? CheckWords.OfName(File.Name);

    public static Check Parse(DefinitionFile file)
    {
        var comment = file.OpeningComment.ToList();
        var severityLines = comment.FindAll(IsSeverity);
        var meaning = comment.Where(line => !IsSeverity(line) && !IsTitle(line) && !IsForEachSourceLine(line));
        var folder = Path.GetFileName(Path.GetDirectoryName(file.Path));
        return new(
            $"{folder}/{file.Name}",
            string.Join(' ', meaning),
            Blocks(file, severityLines),
            comment.Exists(IsForEachSourceLine),
            file
        );
    }

    /// <summary>Whether a file asks to run before a transform commits. Parsing it refuses a misspelt request.</summary>
    public static bool Holds(DefinitionFile file) =>
        file.OpeningComment.Any(line => IsSeverity(line) && line.Contains("hold", StringComparison.OrdinalIgnoreCase));

    /// <summary>The queries whose rows together are the check's result.</summary>
    public IEnumerable<SqlScript> Queries(Definitions definitions) =>
        IsForEachSource ? definitions.In("sources").Select(source => QueryFor(source.Name)) : [File.Script];

    /// <summary>The object that a name in the check's file stands for, when it runs for this source.</summary>
    public static ObjectName NameFor(ObjectName name, string source) =>
        name.Name == SourceMark ? new(name.Schema, source) : name;

    /// <param name="firstLoadId">The source's loads before this one have passed. Null means that none has.</param>
    public SqlScript QueryFor(string source, int? firstLoadId = null)
    {
        var text = File
            .Text.Replace($"[{SourceMark}]", ObjectName.Quote(source), StringComparison.Ordinal)
            .Replace($"N'{SourceMark}'", SqlText.Literal(source), StringComparison.Ordinal)
            .Replace(
                "N'$(first_load_id)'",
                FormattableString.Invariant($"'{firstLoadId ?? int.MinValue}'"),
                StringComparison.Ordinal
            );
        return File.Script with { Text = text };
    }

    private static bool IsSeverity(string line) => line.StartsWith(SeverityLabel, StringComparison.OrdinalIgnoreCase);

    private static bool IsTitle(string line) => line.StartsWith(TitleLabel, StringComparison.OrdinalIgnoreCase);

    private static bool IsForEachSourceLine(string line) =>
        line.Equals(ForEachSourceLine, StringComparison.OrdinalIgnoreCase);

    private static bool Blocks(DefinitionFile file, List<string> severityLines) =>
        severityLines.ConvertAll(line => line[SeverityLabel.Length..].Trim(' ', '.').ToLowerInvariant()) switch
        {
            ["blocks"] or ["holds"] or [] => true,
            ["warns"] => false,
            _ => throw new WarehouseException(
                $"{file.Path}: the opening comment takes one line `-- Severity: blocks`, `-- Severity: warns` "
                    + "or `-- Severity: holds`."
            ),
        };
}
