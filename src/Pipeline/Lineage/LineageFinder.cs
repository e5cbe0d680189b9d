using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Lineage;
using Warehouse.Transformer;

namespace Warehouse.Pipeline.Lineage;

internal sealed record LineageResult(
    LineageItem Item,
    IReadOnlyList<LineageLine> ComesFrom,
    IReadOnlyList<LineageLine> BuiltOnIt
);

/// <summary>Finds what an object or column comes from and what is built on it, from the definitions.</summary>
internal sealed class LineageFinder
{
    // Nearly every procedure reads these to learn what it must redo. No rows come from them.
    private static readonly ObjectName[] WorkOrders =
    [
        new("meta", "transform_scope"),
        new("meta", "changed_day"),
        new("meta", "changed_load"),
    ];

    private readonly Definitions definitions;
    private readonly Feedback feedback;
    private readonly Dictionary<ObjectName, Transform> transforms;
    private readonly Dictionary<ObjectName, Transform> writers = [];

    public LineageFinder(Definitions definitions, Feedback feedback)
    {
        this.definitions = definitions;
        this.feedback = feedback;
        var files = AsWritten(Transform.ParseAll(definitions.In("transforms")));
        var graph = new TransformGraph(files.Keys);
        transforms = files.Keys.ToDictionary(transform => transform.Name);
        var inOrder = graph.Views.Concat(graph.Procedures).Select(transform => files[transform]);
        foreach (var file in definitions.In("migrations").Concat(inOrder))
        {
            Columns.Read(file.Script);
        }

        foreach (var procedure in graph.Procedures)
        {
            foreach (var table in procedure.OwnTables)
            {
                writers[table] = procedure;
            }
        }
    }

    public ColumnLineage Columns { get; } = new();

    /// <param name="typed">An object, with or without its schema, and perhaps a column after a further dot.</param>
    public LineageResult Find(string typed)
    {
        var names = new LineageNames([.. Columns.Objects.Union(transforms.Keys)], Columns);
        var (owner, column) = names.Find(typed);
        var item = column is null ? ItemOf(owner) : ItemOf(new ObjectColumn(owner, column));
        var links = (column is null ? ObjectLinks() : ColumnLinks()).Where(link => link.From != link.To).ToList();
        var result = new LineageResult(
            item,
            LineageTree.From(item, links.ToLookup(link => link.To, link => link.From)),
            LineageTree.From(item, links.ToLookup(link => link.From, link => link.To))
        );
        WarnOfUnresolved([item.Name, .. result.ComesFrom.Select(line => line.Item.Name)]);
        return result;
    }

    /// <summary>A stored view is shown as the one view that its file holds, without its storage.</summary>
    private static Dictionary<Transform, DefinitionFile> AsWritten(Dictionary<Transform, DefinitionFile> parsed)
    {
        var files = parsed.Where(entry => entry.Key.Stored is null).ToDictionary();
        foreach (var transform in parsed.Keys)
        {
            if (transform.Stored is { } stored && transform.Name == stored.Names.Query)
            {
                files[transform with { Name = stored.Name }] = stored.File;
            }
        }

        return files;
    }

    private IEnumerable<(ObjectColumn Name, TracedColumn Traced)> AllColumns() =>
        Columns.Objects.SelectMany(
            owner => Columns.ColumnsOf(owner)!,
            (owner, column) => (new ObjectColumn(owner, column.Name), column)
        );

    private void WarnOfUnresolved(HashSet<string> shown)
    {
        foreach (var (name, traced) in AllColumns().Where(column => shown.Contains(ItemOf(column.Name).Name)))
        {
            foreach (var unresolved in traced.Unresolved.Order(StringComparer.Ordinal))
            {
                feedback.Warn($"{name} uses {unresolved}, which matches no column, so its lineage is incomplete.");
            }
        }
    }

    private IEnumerable<Link> ObjectLinks()
    {
        var reads = transforms.Values.SelectMany(
            transform => transform.Reads.Except(transform.Writes).Except(WorkOrders),
            (transform, read) => new Link(ItemOf(read), ItemOf(transform.Name))
        );
        var writes = writers.Select(written => new Link(ItemOf(written.Value.Name), ItemOf(written.Key)));
        var uses = ViewUse.AllIn(definitions).Select(use => new Link(ItemOf(use.View), use.User));
        return [.. reads, .. writes, .. uses];
    }

    private IEnumerable<Link> ColumnLinks()
    {
        var sources = AllColumns()
            .SelectMany(
                column => column.Traced.Sources,
                (column, source) => new Link(ItemOf(source), ItemOf(column.Name))
            );
        var uses = ViewUse
            .AllIn(definitions)
            .SelectMany(
                use => use.Columns.OfType<string>(),
                (use, column) => new Link(ItemOf(new ObjectColumn(use.View, column)), use.User)
            );
        return [.. sources, .. uses];
    }

    // Scripts may spell one name in several cases, and an item must be the same for them all.
    private LineageItem ItemOf(ObjectName name) => new(name.ToString().ToLowerInvariant(), KindOf(name));

    private LineageItem ItemOf(ObjectColumn column)
    {
        var traced = Columns.ColumnsOf(column.Owner)?.FirstOrDefault(known => known.Name.Is(column.Name));
        var isDefined = traced is not null && (traced.IsComputed || !traced.Sources.IsEmpty);
        return new(column.ToString().ToLowerInvariant(), KindOf(column.Owner))
        {
            IsPassThrough = isDefined ? traced!.IsPassThrough : null,
            WrittenBy = writers.GetValueOrDefault(column.Owner)?.Name.ToString(),
        };
    }

    private string KindOf(ObjectName name)
    {
        if (transforms.TryGetValue(name, out var transform))
        {
            return transform.Stored is null ? transform.Kind.ToString().ToLowerInvariant() : "stored view";
        }

        if (writers.ContainsKey(name) || name.IsIn("meta") || name.IsIn("ml"))
        {
            return "table";
        }

        if (Columns.ColumnsOf(name) is null)
        {
            return "not in the definitions";
        }

        return name.IsIn("staging") ? "staging table" : "settings table";
    }

    /// <summary><paramref name="To"/> is built directly on <paramref name="From"/>.</summary>
    private sealed record Link(LineageItem From, LineageItem To);
}
