using System.Runtime.InteropServices;
using Microsoft.ML;
using Microsoft.ML.Trainers.LightGbm;

namespace Warehouse.Trainer.Learners;

/// <summary>Boosted trees, by LightGBM's native library.</summary>
internal sealed class LightGbmLearner()
    : Learner("lightgbm", TreeSettings.Boosted(trees: 500, rows: 1_000_000, leafGrid: [15, 63]))
{
    private const int RowsPerBatch = 1 << 16;

    /// <summary>
    /// It writes a warning to standard output for a row that fills none, and that cannot be turned off.
    /// </summary>
    public override bool NeedsSlotForEveryCategory => true;

    /// <summary>The library is built for x64 only, and needs an OpenMP runtime that slim images lack.</summary>
    public override Learner? StandIn()
    {
        OpenMp.SleepWhileWaiting();
        var assembly = typeof(LightGbmRegressionTrainer).Assembly;
        var isLoaded = NativeLibrary.TryLoad("lib_lightgbm", assembly, searchPath: null, out _);
        return isLoaded ? null : FastTreeLearner.Boosted;
    }

    public override LearnerFit Fit(FitRequest request)
    {
        var trees = new TreeSettings(request);
        if (request.IsClassification)
        {
            var binary = new LightGbmBinaryTrainer.Options
            {
                EvaluationMetric = LightGbmBinaryTrainer.Options.EvaluateMetricType.Logloss,
                Sigmoid = 1,
            };
            Configure(binary, request, trees);
            var classifier = request
                .Context.BinaryClassification.Trainers.LightGbm(binary)
                .Fit(request.Training, request.Validation);
            return request.Done(classifier, trees.StoppedAt(classifier.Model.SubModel.TrainedTreeEnsemble.Trees.Count));
        }

        var options = new LightGbmRegressionTrainer.Options
        {
            EvaluationMetric = LightGbmRegressionTrainer.Options.EvaluateMetricType.RootMeanSquaredError,
        };
        Configure(options, request, trees);
        var fitted = request.Context.Regression.Trainers.LightGbm(options).Fit(request.Training, request.Validation);
        return request.Done(fitted, trees.StoppedAt(fitted.Model.TrainedTreeEnsemble.Trees.Count));
    }

    private static void Configure<TOptions, TOutput, TTransformer, TModel>(
        LightGbmTrainerBase<TOptions, TOutput, TTransformer, TModel>.OptionsBase options,
        FitRequest request,
        TreeSettings trees
    )
        where TOptions : LightGbmTrainerBase<TOptions, TOutput, TTransformer, TModel>.OptionsBase, new()
        where TTransformer : ISingleFeaturePredictionTransformer<TModel>
        where TModel : class
    {
        options.NumberOfIterations = trees.Trees;
        options.NumberOfLeaves = trees.Leaves;
        options.LearningRate = trees.LearningRate;
        options.MinimumExampleCountPerLeaf = trees.LeafRows;
        options.Booster = new GradientBooster.Options { FeatureFraction = trees.FeatureShare };
        options.EarlyStoppingRound = request.Validation is null ? 0 : TreeSettings.Patience;
        options.UseCategoricalSplit = true;
        options.MinimumExampleCountPerGroup = trees.LeafRows;
        options.BatchSize = RowsPerBatch;
        options.NumberOfThreads = request.Threads;

        // Left alone, LightGBM times both layouts and takes the quicker, and its sums then differ from run to run.
        options.Seed = 1;
        options.Deterministic = true;
        options.ForceColumnWise = true;
    }
}
