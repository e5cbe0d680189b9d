using Microsoft.ML;
using Microsoft.ML.Trainers.FastTree;

namespace Warehouse.Trainer;

/// <summary>ML.NET's own boosted trees: slower than LightGBM, and able to run wherever .NET does.</summary>
internal sealed class FastTreeLearner : Learner
{
    public override string Name => "fasttree";

    public override IReadOnlyList<Parameter> Parameters => BoostedTrees.Parameters;

    public override LearnerFit Fit(FitRequest request)
    {
        var trees = new BoostedTrees(request);
        var options = new FastTreeRegressionTrainer.Options
        {
            NumberOfTrees = trees.Trees,
            NumberOfLeaves = trees.Leaves,
            LearningRate = trees.LearningRate,
            MinimumExampleCountPerLeaf = trees.LeafRows,
            FeatureFraction = trees.FeatureShare,
            NumberOfThreads = request.Threads,
            Seed = 1,
        };

        if (request.Validation is not null)
        {
            options.EarlyStoppingMetric = EarlyStoppingMetric.L2Norm;
            options.EnablePruning = true;
            options.PruningThreshold = 0;
            options.PruningWindowSize = 1;
        }

        var trainer = request.Context.Regression.Trainers.FastTree(options);
        var fitted = request.Validation is null ? trainer.Fit(request.Training) : trainer.Fit(request.Training, request.Validation);
        return new LearnerFit(fitted, trees.StoppedAt(fitted.Model.TrainedTreeEnsemble.Trees.Count));
    }
}
