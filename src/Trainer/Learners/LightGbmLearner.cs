using System.Runtime.InteropServices;
using Microsoft.ML;
using Microsoft.ML.Trainers.LightGbm;

namespace Warehouse.Trainer;

internal sealed class LightGbmLearner : Learner
{
    public override string Name => "lightgbm";

    public override IReadOnlyList<Parameter> Parameters => BoostedTrees.Parameters;

    /// <summary>The library is built for x64 only, and needs an OpenMP runtime that slim images lack.</summary>
    public override Learner? StandIn()
    {
        OpenMp.SleepWhileWaiting();
        return NativeLibrary.TryLoad("lib_lightgbm", typeof(LightGbmRegressionTrainer).Assembly, searchPath: null, out _) ? null : new FastTreeLearner();
    }

    public override LearnerFit Fit(FitRequest request)
    {
        var trees = new BoostedTrees(request);
        var trainer = request.Context.Regression.Trainers.LightGbm(new LightGbmRegressionTrainer.Options
        {
            NumberOfIterations = trees.Trees,
            NumberOfLeaves = trees.Leaves,
            LearningRate = trees.LearningRate,
            MinimumExampleCountPerLeaf = trees.LeafRows,
            Booster = new GradientBooster.Options { FeatureFraction = trees.FeatureShare },
            EarlyStoppingRound = request.Validation is null ? 0 : BoostedTrees.Patience,
            EvaluationMetric = LightGbmRegressionTrainer.Options.EvaluateMetricType.RootMeanSquaredError,
            UseCategoricalSplit = true,
            MinimumExampleCountPerGroup = trees.LeafRows,
            BatchSize = 1 << 16,
            NumberOfThreads = request.Threads,

            // Left alone, LightGBM times both layouts and takes the quicker, and its sums then differ from run to run.
            Seed = 1,
            Deterministic = true,
            ForceColumnWise = true,
        });

        var fitted = request.Validation is null ? trainer.Fit(request.Training) : trainer.Fit(request.Training, request.Validation);
        return new LearnerFit(fitted, trees.StoppedAt(fitted.Model.TrainedTreeEnsemble.Trees.Count));
    }
}
