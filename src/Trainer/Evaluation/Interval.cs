using Warehouse.Trainer.Fitting;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Evaluation;

/// <summary>
/// A split-conformal interval: it holds nine in ten held-out errors, once each is divided by a power of its
/// prediction. Where there are enough errors, each level of prediction has its own bounds on each side. For a target
/// that is fitted on the log, the errors are ratios, which widen with the level by themselves.
/// </summary>
/// <param name="Floor">Added to a prediction, so that one of zero still has a width.</param>
internal sealed record Interval(TargetCoding Scale, double Floor, double Power, double Width)
{
    public const double Coverage = 0.9;

    private const double FloorShareOfMean = 0.1;
    private const double AboveZero = 1e-9;
    private const int LevelGroups = 10;
    private const double LeastPower = 0.25;
    private const double MostPower = 1;
    private const float HalfACount = 0.5f;

    /// <summary>From the lowest level to the highest. With none, the interval reaches Width to each side.</summary>
    public IReadOnlyList<LevelBounds> Levels { get; init; } = [];

    /// <summary>Every target was a whole number, and none was negative.</summary>
    public bool IsCount { get; init; }

    public static Interval Fit(ModelDefinition model, double[] actual, float[] predicted)
    {
        var targets = actual.ToArray();
        var levels = predicted.ToArray();
        Array.Sort(levels, targets);

        var scale = new TargetCoding(model.FitOnLog, NeverNegative: model.NeverNegative);
        var errors = targets
            .Zip(levels, (target, level) => (double)scale.ToLabel(target) - scale.ToLabel(level))
            .ToArray();
        var floor = (FloorShareOfMean * levels.Average(Math.Abs)) + AboveZero;
        var power = model.FitOnLog ? 0 : FitPower(levels, errors, floor);
        var unit = new Interval(scale, floor, power, Width: 1)
        {
            IsCount = Array.TrueForAll(targets, target => target >= 0 && double.IsInteger(target)),
        };

        var ratios = errors.Zip(levels, (error, level) => error / unit.UnitAt(level)).ToArray();
        if (ratios.Length < LevelBounds.FewestRows)
        {
            return unit with { Width = LevelBounds.Quantile([.. ratios.Select(Math.Abs).Order()], Coverage) };
        }

        bool FallsBelow(int row, double ratio) => targets[row] < unit.LowerBound(levels[row], ratio);
        return unit with { Levels = LevelBounds.Fit(levels, ratios, FallsBelow) };
    }

    public (float Lower, float Upper) Around(float predicted)
    {
        var bounds = Levels.Count == 0 ? new(predicted, -Width, Width) : LevelBounds.At(Levels, predicted);
        return (LowerBound(predicted, bounds.Below), Math.Max(predicted, Bound(predicted, bounds.Above)));
    }

    /// <summary>The share of the targets that lie in the interval around their prediction.</summary>
    public double CoverageOf(double[] actual, float[] predicted) =>
        actual.Zip(predicted, Covers).Average(isCovered => isCovered ? 1 : 0);

    /// <summary>
    /// The power of the prediction that the errors grow with, from the lowest tenth of the predictions to the highest.
    /// It is about 0.5 for counts, and 1 for shares.
    /// </summary>
    /// <param name="predicted">In rising order.</param>
    private static double FitPower(float[] predicted, double[] errors, double floor)
    {
        var groups = predicted
            .Zip(errors, (prediction, error) => (Level: Math.Abs(prediction) + floor, Error: Math.Abs(error)))
            .Chunk((predicted.Length + LevelGroups - 1) / LevelGroups);
        var points = new List<(double[] Inputs, double Target)>();
        foreach (var group in groups)
        {
            var logLevel = Math.Log(group.Average(row => row.Level));
            var logError = Math.Log(group.Average(row => row.Error) + AboveZero);
            points.Add(([1, logLevel], logError));
        }

        return Math.Clamp(LeastSquares.SolveLine(points).Slope, LeastPower, MostPower);
    }

    private bool Covers(double target, float prediction)
    {
        var (lower, upper) = Around(prediction);
        return lower <= target && target <= upper;
    }

    /// <summary>
    /// A lower bound of a small fraction would count every zero as a miss, so a count's becomes zero.
    /// </summary>
    private float LowerBound(float predicted, double ratio)
    {
        var lower = Math.Min(predicted, Bound(predicted, ratio));
        return IsCount && lower < HalfACount ? Math.Min(predicted, 0) : lower;
    }

    private float Bound(float predicted, double ratio) =>
        Scale.FromScore((float)(Scale.ToLabel(predicted) + (ratio * UnitAt(predicted))));

    /// <summary>What an error is divided by, on the scale of the labels.</summary>
    private double UnitAt(float predicted) => Math.Pow(Math.Abs(predicted) + Floor, Power);
}
