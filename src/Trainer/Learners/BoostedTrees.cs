namespace Warehouse.Trainer;

/// <summary>The settings that all boosted learners share, so that one can stand in for another.</summary>
internal sealed class BoostedTrees(FitRequest request)
{
    /// <summary>Stop after this many trees in a row that do not improve on the validation rows.</summary>
    public const int Patience = 20;

    public static IReadOnlyList<Parameter> Parameters { get; } =
    [
        new("trees", Default: 500, Least: 1, Most: 100_000),
        new("leaves", Default: 31, Least: 2, Most: 4096),
        new("learning_rate", Default: 0.1, Least: 0.0001, Most: 1),
        new("leaf_rows", Default: 20, Least: 1, Most: 1_000_000),
        new("feature_share", Default: 1, Least: 0.01, Most: 1),
    ];

    public int Trees => (int)request.Settings["trees"];

    public int Leaves => (int)request.Settings["leaves"];

    public double LearningRate => request.Settings["learning_rate"];

    /// <summary>Lowered for a small table, which a limit meant for millions of rows would leave with no split at all.</summary>
    public int LeafRows => (int)Math.Clamp(request.Training.GetRowCount()!.Value / 50, 1, request.Settings["leaf_rows"]);

    public double FeatureShare => request.Settings["feature_share"];

    public Dictionary<string, double> StoppedAt(int trees) => new(request.Settings) { ["trees"] = Math.Max(1, trees), ["leaf_rows"] = LeafRows };
}
