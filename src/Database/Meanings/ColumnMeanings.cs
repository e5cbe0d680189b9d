using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Lineage;

namespace Warehouse.Database.Meanings;

/// <summary>
/// What each object and column means, from the definitions alone. A column takes the first of these that it has: a line
/// under its object's name in meanings/, a comment at the end of its line of SQL, the meaning of the columns that it
/// passes on unchanged, and a line under a pattern in meanings/.
/// </summary>
internal sealed class ColumnMeanings
{
    /// <summary>Lines of an opening comment that speak to the tool, and are no part of the meaning.</summary>
    private static readonly string[] InstructionLabels = ["Stored:", "Across loads:"];

    // One command may deploy a scratch warehouse, the real one and a report from the same files.
    private static ColumnMeanings? latest;

    private readonly string version;
    private readonly ScriptSet scripts;
    private readonly Dictionary<string, DefinitionFile> files = [];
    private readonly Dictionary<ObjectColumn, WrittenMeaning> own = [];
    private readonly ILookup<string, WrittenMeaning> shared;

    private ColumnMeanings(Definitions definitions, string version)
    {
        this.version = version;
        foreach (var file in FilesOf(definitions))
        {
            files[file.Path] = file;
        }

        scripts = new(
            definitions.In("migrations").Select(file => file.Script),
            definitions.In("transforms").Select(file => file.Script)
        );
        var written = definitions.In("meanings").SelectMany(MeaningsFile.Read).ToList();
        foreach (var meaning in written.Where(meaning => !meaning.IsShared))
        {
            own[new(ObjectName.Parse(meaning.Objects), meaning.Column)] = meaning;
        }

        shared = written
            .Where(meaning => meaning.IsShared)
            .OrderBy(meaning => meaning.File.IsBuiltIn)
            .ThenByDescending(meaning => meaning.Objects.Length)
            .ToLookup(meaning => meaning.Column, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The tables that migrations make, with those that later ones drop.</summary>
    public IEnumerable<ObjectName> Tables => scripts.Tables.Keys;

    /// <summary>The lines that name a column which none of their objects has.</summary>
    public IEnumerable<WrittenMeaning> Strays =>
        own.GroupBy(entry => (entry.Value.Place, entry.Value.Column))
            .Where(line => line.All(entry => Traced(entry.Key) is null))
            .Select(line => line.First().Value);

    public static ColumnMeanings Of(Definitions definitions)
    {
        var version = VersionOf(definitions);
        var known = latest;
        return latest = known?.version == version ? known : new(definitions, version);
    }

    /// <summary>Changes with any file that a meaning can come from. It parses nothing.</summary>
    public static string VersionOf(Definitions definitions) =>
        DefinitionFile.Hash(string.Join(' ', FilesOf(definitions).Select(file => file.Checksum)));

    public bool Knows(ObjectName name) => FileOf(name) is not null;

    /// <summary>The comment above a table, or the one that a transform's file opens with.</summary>
    public string? MeaningOf(ObjectName name)
    {
        var text = scripts.Transforms.TryGetValue(name, out var script)
            ? string.Join(' ', files[script.File].OpeningComment.Where(line => !IsInstruction(line)))
            : scripts.TableTexts.GetValueOrDefault(name);
        return string.IsNullOrEmpty(text) ? null : text;
    }

    public string? MeaningOf(ObjectColumn column) => MeaningOf(column, readers: []);

    /// <summary>The columns that it is directly taken or computed from, as <c>schema.object.column</c>.</summary>
    public IReadOnlyList<string> SourcesOf(ObjectColumn column) =>
        [
            .. (Traced(column)?.Sources ?? [])
                .Where(source => source != column)
                .Select(source => source.ToString())
                .Order(StringComparer.Ordinal),
        ];

    private static IEnumerable<DefinitionFile> FilesOf(Definitions definitions) =>
        [.. definitions.In("migrations"), .. definitions.In("transforms"), .. definitions.In("meanings")];

    private static bool IsInstruction(string commentLine) =>
        InstructionLabels.Any(label => commentLine.StartsWith(label, StringComparison.OrdinalIgnoreCase));

    /// <param name="readers">The columns on the way here. A procedure may read back what it wrote.</param>
    private string? MeaningOf(ObjectColumn column, ObjectColumn[] readers) =>
        own.GetValueOrDefault(column)?.Text
        ?? scripts.ColumnTexts.GetValueOrDefault(column)
        ?? Inherited(column, [.. readers, column])
        ?? shared[column.Name].FirstOrDefault(meaning => Applies(meaning, column.Owner))?.Text;

    /// <summary>A column with several sources, as in a UNION, inherits only what they all mean.</summary>
    private string? Inherited(ObjectColumn column, ObjectColumn[] readers)
    {
        if (Traced(column) is not { IsNewValue: false, Unresolved.IsEmpty: true } traced)
        {
            return null;
        }

        var sources = traced.Sources.Where(source => !readers.Contains(source));
        var meanings = sources.Select(source => MeaningOf(source, readers)).Distinct().ToList();
        return meanings is [var only] ? only : null;
    }

    /// <summary>A project's column may share a built-in one's name by chance, so few built-in lines reach it.</summary>
    private bool Applies(WrittenMeaning meaning, ObjectName owner)
    {
        var isMeantForIt = meaning.Objects == "*" || meaning.File.IsBuiltIn == FileOf(owner)?.IsBuiltIn;
        return isMeantForIt && meaning.Covers(owner);
    }

    private DefinitionFile? FileOf(ObjectName name) =>
        scripts.Transforms.TryGetValue(name, out var script) || scripts.Tables.TryGetValue(name, out script)
            ? files[script.File]
            : null;

    private TracedColumn? Traced(ObjectColumn column) =>
        scripts.Lineage.ColumnsOf(column.Owner)?.FirstOrDefault(known => known.Name.Is(column.Name));
}
