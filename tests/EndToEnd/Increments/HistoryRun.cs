using System.Globalization;
using System.Text.Json;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Loader;
using Warehouse.Pipeline.Planning;
using Warehouse.Transformer.Deploying;
using Warehouse.Transformer.Running;

namespace Warehouse.EndToEnd.Increments;

/// <summary>
/// Plays a history on two warehouses. One only ever transforms what changed, the other is always rebuilt, and after
/// every transform they must hold the same.
/// </summary>
internal sealed class HistoryRun(EngineKind kind, IReadOnlyList<Subject> subjects) : IDisposable
{
    private const string Outcomes = "SELECT load_id, outcome, row_count FROM meta.load_outcome WHERE row_count <> 0";

    private readonly TestWarehouse incremental = TestWarehouse.Open(kind);
    private readonly TestWarehouse rebuilt = TestWarehouse.Open(kind);

    /// <summary>The views, tables and queries that had rows at some point.</summary>
    public HashSet<string> Filled { get; } = [];

    public void Play(History history)
    {
        var definitions = Definitions.BuiltIn.WithProject(Subjects.ScaffoldProject(incremental));
        new Deployer(incremental.Workspace with { Definitions = definitions }).Apply();
        new Deployer(rebuilt.Workspace with { Definitions = definitions }).Apply();

        foreach (var (index, batch) in history.Batches.Index())
        {
            foreach (var change in batch.Changes)
            {
                var path = incremental.Write(change.File.Name, change.File.Text);
                Apply(change, path, incremental, definitions);
                Apply(change, path, rebuilt, definitions);
            }

            new TransformRunner(incremental.Workspace).Run(new() { RowsPerRound = batch.RowsPerRound });
            rebuilt.Transform(full: true);

            var expected = Contents(rebuilt);
            var differences = Views.Differences(expected, Contents(incremental));
            Assert.True(differences.Count == 0, $"After batch {index + 1}:\n{string.Join('\n', differences)}");
            Filled.UnionWith(expected.Keys.Where(name => expected[name].Length > 0));
        }

        Assert.DoesNotContain(incremental.FailedChecks(), check => check.EndsWith("|1", StringComparison.Ordinal));

        var verdict = new RebuildVerifier(incremental.Workspace with { Definitions = definitions }).Verify([]);
        Assert.Empty(verdict.Waiting);
        Assert.True(verdict.Differences.Count == 0, JsonSerializer.Serialize(verdict.Differences));
    }

    public void Dispose()
    {
        incremental.Dispose();
        rebuilt.Dispose();
    }

    private static void Apply(FileChange change, string path, TestWarehouse warehouse, Definitions definitions)
    {
        var held = warehouse.Rows(
            "SELECT load_id FROM meta.file_load WHERE status = 'loaded' AND file_name = @name",
            new { name = change.File.Name }
        );
        if (change.UnloadsIfHeld && held is [var loadId])
        {
            warehouse.Unload(int.Parse(loadId, CultureInfo.InvariantCulture));
            return;
        }

        var loader = new FileLoader(warehouse.Workspace with { Definitions = definitions });
        var file = Assert.Single(loader.Load([path], new() { WhenChanged = WhenChanged.Replace }).Files);
        Assert.True(file.Outcome != LoadOutcome.Refused, $"{change.File.Name} was refused: {file.Message}");
    }

    private Dictionary<string, string[]> Contents(TestWarehouse warehouse)
    {
        var facts = subjects.SelectMany(subject => subject.Facts);
        var contents = Views.Read(warehouse, Views.Answers(warehouse).Concat(facts));
        foreach (var query in subjects.SelectMany(subject => subject.Queries).Append(Outcomes))
        {
            contents[query] = warehouse.Rows(query);
        }

        return contents;
    }
}
