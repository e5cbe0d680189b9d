using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Loader;
using Warehouse.Samples;
using Warehouse.Transformer.Deploying;
using Warehouse.Transformer.Running;

namespace Warehouse.Pipeline.Verifying;

/// <summary>Builds the same generated files on a server and on the embedded engine, and compares every view.</summary>
internal sealed class ViewParity(Resources resources, Feedback feedback, CancellationToken cancellation)
{
    // These two months hold the start of the lockdown and a change of the clocks.
    private static readonly SampleOptions Small = new()
    {
        Rows = 3000,
        FirstMonth = new(2020, 2, 1),
        Months = 2,
    };

    // Surrogate keys and the times of runs follow the order of work, and not the data. Each engine names types
    // in its own way.
    private static readonly string[] UncomparedEndings = ["_key", "loaded_at", "_at_utc", "data_type"];

    /// <summary>Gives the number of views compared, and what differs.</summary>
    public (int Views, List<Difference> Differences) Compare(IEngine server)
    {
        var folder = Directory.CreateTempSubdirectory("warehouse-verify-");
        try
        {
            var files = SampleFiles.Write(Path.Combine(folder.FullName, "files"), Small, cancellation);
            string[] paths = [.. files.Select(file => file.Path)];
            var options = new EngineOptions { Resources = resources, Cancellation = cancellation };
            using var embedded = Engines.Open(Path.Combine(folder.FullName, "warehouse.duckdb"), options);
            Build(embedded, paths);
            Build(server, paths);
            return CompareViews(embedded, server);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string? DifferenceIn(string view, ISession embedded, ISession server)
    {
        var name = ObjectName.Parse(view);
        var columns = embedded
            .Describe(name)!
            .Where(column => !UncomparedEndings.Any(ending => column.Name.EndsWith(ending, StringComparison.Ordinal)))
            .Select(column => ObjectName.Quote(column.Name))
            .DefaultIfEmpty("1");
        var query = $"SELECT {string.Join(", ", columns)} FROM {name.Quoted};";

        var expected = TextRows.Of(embedded, query);
        var actual = TextRows.Of(server, query);
        if (expected.Failure is not null)
        {
            return $"it fails on the embedded engine: {expected.Failure}";
        }

        return actual.Failure is null
            ? RowComparison.FirstDifference(expected.Rows, actual.Rows)
            : $"it fails: {actual.Failure}";
    }

    private void Build(IEngine engine, string[] paths)
    {
        // The generated files have faults on purpose, so their warnings would only mislead.
        var progressOnly = new Feedback { Progress = feedback.Progress };
        var workspace = new Workspace(engine, Definitions.BuiltIn, resources, progressOnly, cancellation);
        new Deployer(workspace).Apply();

        var loaded = new FileLoader(workspace).Load(paths, new());
        if (loaded.Files.FirstOrDefault(file => file.Outcome == LoadOutcome.Refused) is { } refused)
        {
            throw new WarehouseException($"{engine.Description} refused {refused.FileName}. {refused.Message}");
        }

        new TransformRunner(workspace).Run(new());
    }

    private (int, List<Difference>) CompareViews(IEngine embeddedEngine, IEngine serverEngine)
    {
        using var embedded = embeddedEngine.Connect();
        var views = embedded.Query<string>("SELECT name FROM meta.transform WHERE kind = 'view' ORDER BY name;");
        var differences = new List<Difference>();
        foreach (var (done, view) in views.Index())
        {
            feedback.Progress(new("verify", done, views.Count, "views"));

            // A view whose rows cannot be read may leave its connection unusable.
            using var server = serverEngine.Connect();
            if (DifferenceIn(view, embedded, server) is { } detail)
            {
                differences.Add(new(view, detail));
            }
        }

        return (views.Count, differences);
    }
}
