using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;
using Warehouse.Transformer.Rebuilding;
using Warehouse.Transformer.StoredViews;

namespace Warehouse.Transformer;

/// <summary>A view, procedure or function, and the objects that its text names.</summary>
/// <param name="Reads">Its tables and views, and the functions that it calls if they too are transforms.</param>
internal sealed record Transform(
    ObjectName Name,
    ModuleKind Kind,
    string Checksum,
    IReadOnlySet<ObjectName> Reads,
    IReadOnlySet<ObjectName> Writes
)
{
    public bool IsProcedure => Kind == ModuleKind.Procedure;

    /// <summary>The tables that are this procedure's alone. Those in meta are shared.</summary>
    public IEnumerable<ObjectName> OwnTables => Writes.Where(table => !table.IsIn("meta"));

    /// <summary>The stored view that this is a part of. Only a transform read from its file knows it.</summary>
    public StoredView? Stored { get; init; }

    /// <summary>For each staging table behind a procedure, why a change to its loads rebuilds it, or null.</summary>
    public IReadOnlyDictionary<ObjectName, string?> RebuildReasons { get; init; } =
        new Dictionary<ObjectName, string?>();

    /// <summary>The transforms of the files, each with its script. A stored view's file gives three.</summary>
    public static Dictionary<Transform, DefinitionFile> ParseAll(IEnumerable<DefinitionFile> files)
    {
        var parts = files.SelectMany(PartsOf).ToList();
        var functions = ScriptOutline.FunctionsOf(parts.Select(part => part.Outline));
        var parsed = parts.ToDictionary(part => From(part, functions), part => part.File);
        RefuseSameNames(parsed);

        var graph = new TransformGraph(parsed.Keys);
        foreach (var query in graph.Views.Where(view => view.Name == view.Stored?.Names.Query))
        {
            StoredViewLimits.Check(
                query.Stored!,
                graph.WithItsViews(query).ToDictionary(step => step, step => parsed[step])
            );
        }

        var rules = new RebuildRules(parsed, graph);
        return parsed.ToDictionary(entry => entry.Key.WithReasons(rules), entry => entry.Value);
    }

    private static IEnumerable<Part> PartsOf(DefinitionFile file)
    {
        var stored = StoredView.Of(file);
        var scripts = stored?.Expand() ?? [file];
        return scripts.Select(script => new Part(script, ScriptOutline.Of(script.Script), stored));
    }

    private static void RefuseSameNames(Dictionary<Transform, DefinitionFile> parsed)
    {
        var sameName = parsed.GroupBy(entry => entry.Key.Name).FirstOrDefault(group => group.Count() > 1);
        if (sameName is not null)
        {
            var paths = string.Join(" and ", sameName.Select(entry => entry.Value.Path));
            throw new WarehouseException($"{sameName.Key} is created by both {paths}. Rename one.");
        }
    }

    private static Transform From(Part part, HashSet<ObjectName> functions)
    {
        var (file, outline, stored) = part;
        var module = outline.Creates
            ?? throw new WarehouseException(
                $"{file.Path} must hold one CREATE VIEW, CREATE PROCEDURE or CREATE FUNCTION "
                    + "with a two-part name, and nothing else."
            );
        if (outline.Writes.FirstOrDefault(table => table.IsIn("staging")) is { } staging)
        {
            throw new WarehouseException(
                $"{file.Path} writes {staging}. Only the loader writes staging: write to a table in core."
            );
        }

        // A function that calls itself need not be deployed before itself.
        var calls = outline.Calls.Where(name => functions.Contains(name) && name != module.Name);
        var reads = outline.Reads.Union(calls).ToHashSet();

        // A stored view takes its columns from its SELECT, so it is deployed after that, and again with it.
        if (module.Name == stored?.Name)
        {
            reads.Add(stored.Names.Query);
        }

        var checksum = (stored?.File ?? file).Checksum;
        return new(module.Name, module.Kind, checksum, reads, outline.Writes) { Stored = stored };
    }

    private Transform WithReasons(RebuildRules rules) =>
        IsProcedure ? this with { RebuildReasons = rules.ReasonsOf(this) } : this;

    private sealed record Part(DefinitionFile File, ScriptOutline Outline, StoredView? Stored);
}
