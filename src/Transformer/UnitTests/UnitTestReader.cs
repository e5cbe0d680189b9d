using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Transformer.UnitTests;

/// <summary>A unit test whose names and values all fit the deployed objects.</summary>
/// <param name="Procedure">What to run before the rows are read. Null in the test of a view.</param>
/// <param name="Given">Its own rows, and the bookkeeping for them.</param>
internal sealed record UnitTest(string Description, ObjectName? Procedure, List<TestRows> Given, TestRows Expected);

/// <summary>Reads a unit test's file against a deployed database, and names the place of any mistake in it.</summary>
internal sealed class UnitTestReader
{
    private readonly ISession session;
    private readonly Feedback feedback;
    private readonly TransformGraph graph;
    private readonly List<ObjectName> tablesAndViews;

    public UnitTestReader(ISession session, Feedback feedback)
    {
        this.session = session;
        this.feedback = feedback;
        graph = new(DeployedTransform.ReadAll(session).Select(deployed => deployed.Transform));
        var listed = session.Query<Listed>(
            "SELECT TABLE_SCHEMA AS in_schema, TABLE_NAME AS name, TABLE_TYPE AS kind FROM INFORMATION_SCHEMA.TABLES"
        );
        tablesAndViews = listed.ConvertAll(row => new ObjectName(row.InSchema, row.Name));
        Views = listed
            .Where(row => row.Kind == "VIEW")
            .Select(row => new ObjectName(row.InSchema, row.Name))
            .ToHashSet();
    }

    public IReadOnlySet<ObjectName> Views { get; }

    public UnitTest Read(DefinitionFile file)
    {
        var definition = file.Read<UnitTestDefinition>();
        var subject = SubjectOf(file, definition.Of);
        var result = ResultOf(file, definition, subject);
        var given = new List<TestRows>();
        foreach (var (typed, rows) in definition.Given)
        {
            var key = $"given.{typed}";
            var name = ObjectName.Parse(typed);
            if (name == subject.Name || given.Exists(earlier => earlier.Name == name))
            {
                throw file.Mistake(key, "expected each table or view once, and not the view under test itself");
            }

            given.Add(Describe(file, key, typed).ReadFrom(file, key, rows));
            WarnIfUnread(file, name, subject);
        }

        var source = graph.Inputs(subject).FirstOrDefault(table => table.IsIn("staging"))?.Name ?? "";
        return new(
            definition.Description,
            subject.IsProcedure ? subject.Name : null,
            GivenLoads.AddTo(given, source, session),
            result.WithTextOfAnyLength().ReadFrom(file, "expect", definition.Expect)
        );
    }

    /// <summary>The procedures behind a view, in running order, except those that fill a table.</summary>
    public List<Transform> ProceduresBetween(ObjectName table, ObjectName view)
    {
        var behindView = graph.Views.Where(transform => transform.Name == view).SelectMany(graph.Lineage);
        var behindTable = graph.WriterOf(table) is { } writer ? graph.Lineage(writer) : new HashSet<Transform>();
        return [.. graph.Procedures.Intersect(behindView).Except(behindTable)];
    }

    private Transform SubjectOf(DefinitionFile file, string typed)
    {
        var name = ObjectName.Parse(typed);
        var testable = graph.Views.Where(view => Views.Contains(view.Name)).Concat(graph.Procedures).ToList();
        var subject = testable.Find(transform => transform.Name == name || transform.OwnTables.Contains(name));
        if (subject is null)
        {
            var names = testable.SelectMany(transform => transform.OwnTables.Prepend(transform.Name)).ToList();
            throw file.Mistake("of", $"there is no view or procedure {typed}.{ObjectSuggestion.For(typed, names)}");
        }

        return subject;
    }

    /// <summary>The view or table that holds the rows to compare.</summary>
    private TestRows ResultOf(DefinitionFile file, UnitTestDefinition definition, Transform subject)
    {
        var written = subject.Writes.Select(table => table.ToString()).Order(StringComparer.Ordinal).ToList();
        if (definition.Table is { } chosen)
        {
            return written.Exists(chosen.Is)
                ? Describe(file, "table", chosen)
                : throw file.Mistake(
                    "table",
                    $"{subject.Name} does not write {chosen}.{Suggestion.For(chosen, written)}"
                );
        }

        if (!subject.IsProcedure || ObjectName.Parse(definition.Of) != subject.Name)
        {
            return Describe(file, "of", definition.Of);
        }

        return subject.OwnTables.ToList() is [var only]
            ? Describe(file, "of", only.ToString())
            : throw file.Mistake(
                DefinitionJson.Root,
                $"expected the key table, with one of those that {subject.Name} writes: {string.Join(", ", written)}"
            );
    }

    public TestRows Describe(DefinitionFile file, string key, string typed)
    {
        var name = ObjectName.Parse(typed);
        return tablesAndViews.Contains(name)
            ? new(name, session.Describe(name)!, [])
            : throw file.Mistake(
                key,
                $"there is no table or view {typed}.{ObjectSuggestion.For(typed, tablesAndViews)}"
            );
    }

    private void WarnIfUnread(DefinitionFile file, ObjectName given, Transform subject)
    {
        var isRead = graph.WithItsViews(subject).Any(step => step.Reads.Contains(given));
        if (!isRead && !given.IsIn("meta"))
        {
            feedback.Warn(
                $"{file.Path} gives rows of {given}, which {subject.Name} does not read, directly or through views. "
                    + "A test runs no procedure but the one that it is of."
            );
        }
    }

    private sealed record Listed(string InSchema, string Name, string Kind);
}
