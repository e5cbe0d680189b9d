using System.Data.Common;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Transformer.Deploying;
using Warehouse.Transformer.Running;
using Warehouse.Transformer.StoredViews;

namespace Warehouse.Transformer.UnitTests;

/// <summary>
/// Runs unit tests on a scratch embedded database. It is deployed once, and each test is a transaction that is rolled
/// back.
/// </summary>
internal sealed class UnitTestRunner(
    Definitions definitions,
    Resources resources,
    Feedback feedback,
    CancellationToken cancellation
)
{
    /// <summary>Finds the model that a leak test names. Only the trainer can read one.</summary>
    public Func<string, ModelOutline> ModelNamed { get; init; } =
        name => throw new WarehouseException($"There is no model named {name}.");

    public List<UnitTestResult> Run(IReadOnlyList<DefinitionFile> tests)
    {
        var folder = Directory.CreateTempSubdirectory("warehouse-unit-tests-");
        try
        {
            // On so few rows, a second thread only costs time.
            var options = new EngineOptions { Resources = resources with { Threads = 1 }, Cancellation = cancellation };
            using var engine = Engines.Open(Path.Combine(folder.FullName, "scratch.duckdb"), options);
            new Deployer(new(engine, definitions, resources, new(), cancellation)) { KeepsDictionary = false }.Apply();
            return RunOn(engine, tests);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static UnitTestResult Compare(DefinitionFile file, UnitTest test, ScratchDatabase database)
    {
        // Where no column is expected, any row is unexpected, and is shown whole.
        var named = test.Expected.Rows.SelectMany(row => row.Keys).ToHashSet();
        var columns = test.Expected.Columns.Where(column => named.Count == 0 || named.Contains(column.Name)).ToList();
        var matcher = new RowMatcher(test.Expected, database.ReadRows(test.Expected.Name, columns));
        return new(file.Name, file.Path)
        {
            Description = test.Description,
            Columns = columns.ConvertAll(column => column.Name),
            Missing = [.. matcher.Missing],
            Unexpected = [.. matcher.Unexpected],
        };
    }

    private UnitTestResult RunOne(DefinitionFile file, ScratchDatabase database)
    {
        if (UnitTestFiles.IsLeakTest(file))
        {
            return new LeakTest(file, ModelNamed, database).Run(feedback);
        }

        var test = database.Reader.Read(file);
        return database.RolledBack(() =>
        {
            test.Given.ForEach(database.Writer.Write);
            if (test.Procedure is { } procedure)
            {
                database.Run(procedure);
            }

            return Compare(file, test, database);
        });
    }

    /// <summary>A stored view is made to read its SELECT, so that it is tested as any other view is.</summary>
    private void BypassStoredTables(ISession session)
    {
        foreach (var view in definitions.In("transforms").Select(StoredView.Of).OfType<StoredView>())
        {
            session.Execute($"ALTER VIEW {view.Name.Quoted} AS SELECT * FROM {view.Names.Query.Quoted};");
        }
    }

    private List<UnitTestResult> RunOn(IEngine engine, IReadOnlyList<DefinitionFile> tests)
    {
        using var session = engine.Connect();
        CalendarSeed.Refresh(session);
        BypassStoredTables(session);
        var database = new ScratchDatabase(session, feedback);
        var results = new List<UnitTestResult>();
        foreach (var file in tests)
        {
            feedback.Progress(new("test", results.Count, tests.Count, "tests"));
            try
            {
                results.Add(RunOne(file, database));
            }
            catch (Exception error) when (error is WarehouseException or DialectException or DbException)
            {
                cancellation.ThrowIfCancellationRequested();
                var problem = error is DbException failure ? EngineException.Describe(failure) : error.Message;
                var namesFile = problem.StartsWith(file.Path, StringComparison.Ordinal);
                results.Add(new(file.Name, file.Path) { Error = namesFile ? problem : $"{file.Path}: {problem}" });
            }
        }

        return results;
    }
}
