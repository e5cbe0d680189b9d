namespace Warehouse.Trainer.Evaluation;

/// <summary>
/// A classifier's metrics, from its probabilities and the outcomes, which are 0 or 1. Rows with equal probabilities
/// count as ties, whatever their order.
/// </summary>
internal static class ClassScores
{
    /// <summary>Keeps the log loss finite where a prediction is certain and wrong.</summary>
    private const double LeastProbability = 1e-7;
    private const double ThresholdWithoutPositives = 0.5;

    public static Dictionary<string, double> Measure(double[] actual, float[] predicted, double threshold)
    {
        var curve = Curve(actual, predicted);
        var positives = curve[^1].TruePositives;
        var negatives = curve[^1].FalsePositives;
        var point = curve.FindLast(point => point.Threshold >= threshold);
        return new()
        {
            ["roc_auc"] = curve.Zip(curve.Skip(1), RocArea).Sum() / (positives * negatives),
            ["pr_auc"] = curve.Zip(curve.Skip(1), PrecisionRecallArea).Sum() / positives,
            ["accuracy"] = (point.TruePositives + negatives - point.FalsePositives) / actual.Length,
            ["precision"] = point.TruePositives / Math.Max(1, point.Flagged),
            ["recall"] = point.TruePositives / positives,
            ["f1"] = F1(point, positives),
            ["log_loss"] = -actual.Zip(predicted, LogLikelihood).Average(),
            ["brier"] = actual.Zip(predicted, (outcome, probability) => Math.Pow(outcome - probability, 2)).Average(),
            ["mae"] = actual.Zip(predicted, (outcome, probability) => Math.Abs(outcome - probability)).Average(),
            ["threshold"] = threshold,
            ["true_positives"] = point.TruePositives,
            ["false_positives"] = point.FalsePositives,
            ["false_negatives"] = positives - point.TruePositives,
            ["true_negatives"] = negatives - point.FalsePositives,
        };
    }

    /// <summary>The threshold with the best F1, set halfway to the next lower probability.</summary>
    public static double BestThreshold(double[] actual, float[] predicted)
    {
        var curve = Curve(actual, predicted);
        var positives = curve[^1].TruePositives;
        if (positives == 0)
        {
            return ThresholdWithoutPositives;
        }

        var best = Enumerable.Range(1, curve.Count - 1).MaxBy(index => F1(curve[index], positives));
        var nextLower = best + 1 < curve.Count ? curve[best + 1].Threshold : 0;
        return (curve[best].Threshold + nextLower) / 2;
    }

    private static double RocArea(CurvePoint from, CurvePoint to) =>
        (to.FalsePositives - from.FalsePositives) * (to.TruePositives + from.TruePositives) / 2;

    private static double PrecisionRecallArea(CurvePoint from, CurvePoint to) =>
        (to.TruePositives - from.TruePositives) * to.TruePositives / to.Flagged;

    private static double F1(CurvePoint point, double positives) =>
        2 * point.TruePositives / (point.Flagged + positives);

    private static double LogLikelihood(double outcome, float probability) =>
        Math.Log(Math.Max(outcome == 1 ? probability : 1 - probability, LeastProbability));

    /// <summary>One point for each distinct threshold, from flagging no row down to flagging all.</summary>
    private static List<CurvePoint> Curve(double[] actual, float[] predicted)
    {
        var probabilities = predicted.ToArray();
        var outcomes = actual.ToArray();
        Array.Sort(probabilities, outcomes);

        List<CurvePoint> curve = [new(double.PositiveInfinity, TruePositives: 0, FalsePositives: 0)];
        var truePositives = 0.0;
        var falsePositives = 0.0;
        for (var i = probabilities.Length - 1; i >= 0; i--)
        {
            truePositives += outcomes[i];
            falsePositives += 1 - outcomes[i];
            var isLastOfTie = i == 0 || probabilities[i - 1] != probabilities[i];
            if (isLastOfTie)
            {
                curve.Add(new(probabilities[i], truePositives, falsePositives));
            }
        }

        return curve;
    }

    /// <summary>The counts when every row with a probability of at least the threshold is flagged.</summary>
    private readonly record struct CurvePoint(double Threshold, double TruePositives, double FalsePositives)
    {
        public double Flagged => TruePositives + FalsePositives;
    }
}
