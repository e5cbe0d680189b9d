namespace Warehouse.Trainer.Evaluation;

/// <summary>
/// How far an interval reaches below and above the predictions of about one level, as quantiles of their errors.
/// </summary>
internal sealed record LevelBounds(double Level, double Below, double Above)
{
    /// <summary>With fewer rows, a twentieth of them is too few to place a bound by.</summary>
    public const int FewestRows = 200;

    private const double MissShare = 1 - Interval.Coverage;

    // Peaks are rare and matter most, so the highest band is small, and each lower one is twice as large.
    private const double HighestBandShare = 0.001;
    private const double LargestBandShare = 0.2;

    /// <param name="levels">The predictions, in rising order.</param>
    /// <param name="errors">The scaled error of each prediction.</param>
    /// <param name="fallsBelow">Whether a row's target is under the bound that a scaled error would give.</param>
    public static List<LevelBounds> Fit(float[] levels, double[] errors, Func<int, double, bool> fallsBelow)
    {
        var largest = Math.Max(FewestRows, (int)(levels.Length * LargestBandShare));
        var size = Math.Max(FewestRows, (int)(levels.Length * HighestBandShare));
        List<LevelBounds> bands = [];
        var end = levels.Length;
        while (end > 0)
        {
            var start = end - size < FewestRows ? 0 : end - size;
            var sorted = errors[start..end];
            Array.Sort(sorted);
            var below = sorted[sorted.Length - Rank(sorted.Length, 1 - (MissShare / 2))];

            // Nothing falls under a bound of zero. The misses that the lower side cannot have go to the upper side.
            var shareBelow = Enumerable.Range(start, sorted.Length).Average(row => fallsBelow(row, below) ? 1 : 0);
            var above = Quantile(sorted, Interval.Coverage + shareBelow);
            bands.Insert(0, new(levels[(start + end) / 2], below, above));
            end = start;
            size = Math.Min(largest, 2 * size);
        }

        return bands;
    }

    /// <summary>The bounds at any level: on a line between the two nearest bands, or those of the outermost.</summary>
    public static LevelBounds At(IReadOnlyList<LevelBounds> bands, double level)
    {
        var lower = bands[0];
        if (level <= lower.Level)
        {
            return lower;
        }

        foreach (var higher in bands)
        {
            if (higher.Level >= level)
            {
                var share = (level - lower.Level) / (higher.Level - lower.Level);
                return new(
                    level,
                    double.Lerp(lower.Below, higher.Below, share),
                    double.Lerp(lower.Above, higher.Above, share)
                );
            }

            lower = higher;
        }

        return lower;
    }

    /// <summary>The conformal quantile: a new value is no greater with at least this chance.</summary>
    public static double Quantile(double[] sorted, double share) => sorted[Rank(sorted.Length, share) - 1];

    private static int Rank(int count, double share) => Math.Min(count, (int)Math.Ceiling((count + 1) * share));
}
