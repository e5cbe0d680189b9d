namespace Warehouse.Trainer;

/// <summary>A measure of predictions against what happened. It is NaN where it has no meaning.</summary>
internal sealed record Metric(string Name, bool HigherIsBetter, Func<ReadOnlySpan<double>, ReadOnlySpan<float>, double> Measure)
{
    public static IReadOnlyList<Metric> All { get; } =
    [
        new("rmse", HigherIsBetter: false, (actual, predicted) => Math.Sqrt(Mean(actual, predicted, SquaredError))),
        new("mae", HigherIsBetter: false, (actual, predicted) => Mean(actual, predicted, (real, guess) => Math.Abs(real - guess))),
        new("mse", HigherIsBetter: false, (actual, predicted) => Mean(actual, predicted, SquaredError)),
        new("r2", HigherIsBetter: true, ExplainedShare),
        new("rmsle", HigherIsBetter: false, (actual, predicted) => Math.Sqrt(Mean(actual, predicted, SquaredLogError))),
    ];

    public static Metric? Find(string name) => All.FirstOrDefault(metric => metric.Name == name);

    /// <summary>Every metric that has a meaning for these rows.</summary>
    public static Dictionary<string, double> MeasureAll(ReadOnlySpan<double> actual, ReadOnlySpan<float> predicted)
    {
        var scores = new Dictionary<string, double>();
        foreach (var metric in All)
        {
            if (metric.Measure(actual, predicted) is var value && double.IsFinite(value))
            {
                scores[metric.Name] = value;
            }
        }

        return scores;
    }

    /// <summary>This metric's value among <paramref name="scores"/>, turned so that lower is better.</summary>
    public double Loss(IReadOnlyDictionary<string, double> scores) =>
        scores.TryGetValue(Name, out var value) ? (HigherIsBetter ? -value : value) : double.PositiveInfinity;

    private static double SquaredError(double actual, double predicted) => (actual - predicted) * (actual - predicted);

    private static double SquaredLogError(double actual, double predicted) =>
        actual < 0 ? double.NaN : SquaredError(Math.Log(1 + actual), Math.Log(1 + Math.Max(0, predicted)));

    private static double ExplainedShare(ReadOnlySpan<double> actual, ReadOnlySpan<float> predicted)
    {
        if (!actual.ContainsAnyExcept(actual[0]))
        {
            return double.NaN;
        }

        var mean = Mean(actual, predicted, (real, _) => real);
        return 1 - (Mean(actual, predicted, SquaredError) / Mean(actual, predicted, (real, _) => SquaredError(real, mean)));
    }

    private static double Mean(ReadOnlySpan<double> actual, ReadOnlySpan<float> predicted, Func<double, double, double> term)
    {
        double sum = 0;
        for (var i = 0; i < actual.Length; i++)
        {
            sum += term(actual[i], predicted[i]);
        }

        return sum / actual.Length;
    }
}
