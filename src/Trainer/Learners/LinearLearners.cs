using Microsoft.ML;
using Microsoft.ML.Trainers;

namespace Warehouse.Trainer;

/// <summary>A weighted sum of the inputs. Each runs on one thread, as ML.NET's results would otherwise differ from run to run.</summary>
internal abstract class LinearLearner(string name, params IReadOnlyList<Parameter> parameters) : Learner(name, [.. parameters, Parameter.Rows(50_000)])
{
    protected const int Passes = 20;

    public override bool NeedsScaling => true;

    /// <summary>A penalty's weight beside the mean loss of a row.</summary>
    public static Parameter Penalty(string name, double usual, params double[] grid) => new(name, usual, Least: 1e-9, Most: 1000, grid);

    /// <summary>L-BFGS weighs its penalty against the sum of the losses, not their mean.</summary>
    protected static float SummedL2(FitRequest request) => (float)(request.Settings["l2"] * request.Training.Rows.Length);
}

/// <summary>Least squares, or logistic regression, with penalties on the squares or the sizes of the weights.</summary>
internal sealed class PenalisedLearner(string name, params IReadOnlyList<Parameter> parameters) : LinearLearner(name, parameters)
{
    public override LearnerFit Fit(FitRequest request)
    {
        var (binary, regression) = (new SdcaLogisticRegressionBinaryTrainer.Options(), new SdcaRegressionTrainer.Options());
        Configure(binary, request);
        Configure(regression, request);
        return request.Done(request.IsClassification
            ? request.Context.BinaryClassification.Trainers.SdcaLogisticRegression(binary).Fit(request.Training)
            : request.Context.Regression.Trainers.Sdca(regression).Fit(request.Training));
    }

    private static void Configure<TOptions, TTransformer, TModel>(SdcaTrainerBase<TOptions, TTransformer, TModel>.OptionsBase options, FitRequest request)
        where TOptions : SdcaTrainerBase<TOptions, TTransformer, TModel>.OptionsBase, new()
        where TTransformer : ISingleFeaturePredictionTransformer<TModel>
        where TModel : class
    {
        // The solver needs some L2 even for a lasso, and takes L1 as a multiple of it.
        options.L2Regularization = (float)request.Settings.GetValueOrDefault("l2", 1e-3);
        options.L1Regularization = (float)request.Settings.GetValueOrDefault("l1") / options.L2Regularization;

        // Few rows need more passes. A check for convergence is a pass of its own.
        options.MaximumNumberOfIterations = Math.Clamp(400_000 / request.Training.Rows.Length, 8, 100);
        options.ConvergenceCheckFrequency = options.MaximumNumberOfIterations;
        (options.NumberOfThreads, options.Shuffle) = (1, false);
    }
}

internal sealed class PoissonLearner() : LinearLearner("poisson", Penalty("l2", 1e-4))
{
    public override bool HasLogLink => true;

    public override LearnerFit Fit(FitRequest request) => request.Done(request.Context.Regression.Trainers.LbfgsPoissonRegression(
        new LbfgsPoissonRegressionTrainer.Options { L2Regularization = SummedL2(request), L1Regularization = 0, MaximumNumberOfIterations = 3 * Passes, NumberOfThreads = 1 }).Fit(request.Training));
}

internal sealed class LogisticLearner() : LinearLearner("logistic", Penalty("l2", 1e-4, 1e-4, 1e-3, 1e-2))
{
    public override bool Suits(ModelDefinition model) => model.IsClassification;

    public override LearnerFit Fit(FitRequest request) => request.Done(request.Context.BinaryClassification.Trainers.LbfgsLogisticRegression(
        new LbfgsLogisticRegressionBinaryTrainer.Options { L2Regularization = SummedL2(request), L1Regularization = 0, MaximumNumberOfIterations = 5 * Passes, NumberOfThreads = 1 }).Fit(request.Training));
}

internal sealed class LogisticSgdLearner() : LinearLearner("logistic_sgd", Penalty("l2", 1e-4), new("learning_rate", Default: 0.01, Least: 1e-6, Most: 1))
{
    public override bool Suits(ModelDefinition model) => model.IsClassification;

    public override LearnerFit Fit(FitRequest request) => request.Done(request.Context.BinaryClassification.Trainers.SgdCalibrated(new SgdCalibratedTrainer.Options
    {
        L2Regularization = (float)request.Settings["l2"],
        LearningRate = request.Settings["learning_rate"],
        NumberOfIterations = Passes,
        NumberOfThreads = 1,
        Shuffle = false,
    }).Fit(request.Training));
}
