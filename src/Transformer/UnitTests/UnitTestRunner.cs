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
    public List<UnitTestResult> Run(IReadOnlyList<DefinitionFile> tests)
    {
        var folder = Directory.CreateTempSubdirectory("warehouse-unit-tests-");
        try
        {
            // On so few rows, a second thread only costs time.
            var options = new EngineOptions { Resources = resources with { Threads = 1 }, Cancellation = cancellation };
            using var engine = Engines.Open(Path.Combine(folder.FullName, "scratch.duckdb"), options);
            new Deployer(new(engine, definitions, resources, new(), cancellation)).Apply();
            return RunOn(engine, tests);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static UnitTestResult Compare(DefinitionFile file, UnitTest test, ISession session)
    {
        // Where no column is expected, any row is unexpected, and is shown whole.
        var named = test.Expected.Rows.SelectMany(row => row.Keys).ToHashSet();
        var columns = test.Expected.Columns.Where(column => named.Count == 0 || named.Contains(column.Name)).ToList();
        var matcher = new RowMatcher(test.Expected, ReadRows(session, test.Expected.Name, columns));
        return new(file.Name, file.Path)
        {
            Description = test.Description,
            Columns = columns.ConvertAll(column => column.Name),
            Missing = [.. matcher.Missing],
            Unexpected = [.. matcher.Unexpected],
        };
    }

    private static List<TestRow> ReadRows(ISession session, ObjectName name, List<Column> columns)
    {
        var list = string.Join(", ", columns.Select(column => ObjectName.Quote(column.Name)));
        using var reader = session.Read(new(name.ToString(), $"SELECT {list} FROM {name.Quoted}"));
        var rows = new List<TestRow>();
        while (reader.Read())
        {
            var row = new TestRow();
            foreach (var (column, text) in columns.Zip(ValueText.Row(reader)))
            {
                row[column.Name] = text is null ? null : TestValues.Normalize(text, column.Type) ?? text;
            }

            rows.Add(row);
        }

        return rows;
    }

    private static UnitTestResult RunAndRollBack(
        DefinitionFile file,
        UnitTest test,
        ISession session,
        GivenRowWriter writer
    )
    {
        UnitTestResult? result = null;
        try
        {
            session.InTransaction(() =>
            {
                test.Given.ForEach(writer.Write);
                if (test.Procedure is { } procedure)
                {
                    session.Execute(new(procedure.ToString(), $"EXEC {procedure.Quoted};"));
                }

                result = Compare(file, test, session);
                throw new RollBackException();
            });
        }
        catch (RollBackException)
        {
            // The test has run to its end, and its rows are gone again.
        }

        return result!;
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
        var reader = new UnitTestReader(session, feedback);
        var writer = new GivenRowWriter(session, reader.Views);
        var results = new List<UnitTestResult>();
        foreach (var file in tests)
        {
            feedback.Progress(new("test", results.Count, tests.Count, "tests"));
            try
            {
                results.Add(RunAndRollBack(file, reader.Read(file), session, writer));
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

    /// <summary>A session rolls a transaction back only when its work throws.</summary>
    private sealed class RollBackException : Exception;
}
