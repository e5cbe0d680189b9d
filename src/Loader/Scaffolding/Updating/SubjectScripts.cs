using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Loader.Scaffolding.Updating;

/// <summary>
/// Edits a subject's transforms and checks in memory for new and retyped columns, and words what is left to do by hand.
/// Transforms are found by what they create, so their files may have been moved.
/// </summary>
internal sealed class SubjectScripts(string name, Definitions project)
{
    private readonly ObjectName core = new("core", name);
    private readonly ObjectName lineView = new("core", $"{name}_line");
    private readonly ObjectName versionView = new("core", $"{name}_version");
    private readonly Dictionary<DefinitionFile, string> edited = [];
    private readonly List<string> byHand = [];

    private readonly Dictionary<DefinitionFile, TSqlScript> transforms = project
        .In("transforms")
        .ToDictionary(file => file, file => ScriptParser.Parse(file.Script));

    public IEnumerable<DefinitionFile> Edited =>
        edited.Where(edit => edit.Value != edit.Key.Text).Select(edit => edit.Key with { Text = edit.Value });

    public IReadOnlyList<string> ByHand => byHand;

    /// <summary>The names that the line and version views use, which a new column would clash with.</summary>
    public IEnumerable<string> NamesInUse()
    {
        var views = new[] { FindView(lineView), FindView(versionView) }.OfType<DefinitionFile>();
        var trees = views.Select(file => transforms[file]).ToList();
        var aliases = trees
            .SelectMany(tree => tree.All<SelectScalarExpression>())
            .Select(item => item.ColumnName?.Value);
        var unqualified = trees
            .SelectMany(tree => tree.All<ColumnReferenceExpression>())
            .Where(column => column.MultiPartIdentifier?.Count == 1)
            .Select(column => column.ColumnName());
        return aliases.OfType<string>().Concat(unqualified);
    }

    /// <summary>
    /// Takes a column from staging to core. A script that depends on one that could not be edited is left as it is, so
    /// the project still runs.
    /// </summary>
    public void AddColumn(string column)
    {
        List<ObjectName> providers = [new("staging", name)];
        foreach (var view in new[] { lineView, versionView })
        {
            var file = FindView(view);
            var task = $"add {column} to the columns that {view} selects";
            if (file is not null && TryEdit(file, text => new ColumnPath(text, column, providers).AddToView(), task))
            {
                providers.Add(view);
            }
        }

        var insertTask = $"add {column} to the INSERT into {core}, in its column list and in its SELECT";
        var procedure = FindTransform(tree => tree.All<InsertSpecification>().Exists(insert => insert.Target.Is(core)));
        if (procedure is null)
        {
            byHand.Add($"In the procedure that fills {core}, fill {column} too.");
        }
        else
        {
            TryEdit(procedure, text => new ColumnPath(text, column, providers).AddToInserts(core), insertTask);
        }

        if (project.In("checks").FirstOrDefault(file => file.Name == $"{name}_repeated_rows") is { } check)
        {
            var task = $"add {column} to the columns that are compared";
            TryEdit(check, text => new ColumnPath(text, column, [core]).AddToGrouping(), task);
        }
    }

    /// <summary>Keeps the readers of a column working after it has turned from numbers into text.</summary>
    public void ReadAsNumber(string column)
    {
        var features = FindView(new("features", name));
        foreach (var (file, tree) in transforms)
        {
            if (tree.Reads(core))
            {
                edited[file] = NumberCasts.Lenient(TextOf(file), column, isFeatureView: file == features);
            }
        }

        ObjectName[] holders = [new("staging", name), core, lineView, versionView];
        foreach (var file in transforms.Keys.Concat(project.In("checks")))
        {
            var tree = ScriptParser.Parse(new SqlScript(file.Path, TextOf(file)));
            if (holders.Any(tree.Reads) && NumberCasts.ComputesWith(tree, column))
            {
                byHand.Add(
                    $"In {file.Path}, {column} is now text. "
                        + $"Where it must be a number, write TRY_CAST({column} AS float)."
                );
            }
        }
    }

    /// <summary>Whether the column decides which version of a key is the newest.</summary>
    public bool RanksVersionsBy(string column) =>
        FindView(versionView) is { } file && KeyEdits.RanksBy(transforms[file], column);

    /// <summary>
    /// Keeps keys that differ in case apart, after a column of the key has turned into text. Returns false if the
    /// subject's versions are not told apart by the column.
    /// </summary>
    public bool CompareExactly(string column)
    {
        if (FindView(versionView) is not { } view)
        {
            return false;
        }

        var exact = KeyEdits.WithExactWindows(TextOf(view), column);
        if (exact == TextOf(view))
        {
            return false;
        }

        edited[view] = exact;
        if (project.In("checks").FirstOrDefault(file => file.Name == $"{name}_key") is { } check)
        {
            edited[check] = KeyEdits.WithExactGroups(TextOf(check), column);
        }

        return true;
    }

    private bool TryEdit(DefinitionFile file, Func<string, string?> edit, string task)
    {
        if (edit(TextOf(file)) is not { } text)
        {
            byHand.Add($"In {file.Path}, {task}.");
            return false;
        }

        edited[file] = text;
        return true;
    }

    private string TextOf(DefinitionFile file) => edited.GetValueOrDefault(file, file.Text);

    private DefinitionFile? FindView(ObjectName view) =>
        FindTransform(tree => tree.All<ViewStatementBody>().Exists(created => created.SchemaObjectName.Is(view)));

    private DefinitionFile? FindTransform(Func<TSqlScript, bool> matches) =>
        transforms.Keys.FirstOrDefault(file => matches(transforms[file]));
}
