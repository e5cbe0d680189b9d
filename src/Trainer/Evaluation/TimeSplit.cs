namespace Warehouse.Trainer;

/// <summary>Which rows a learner learns from and which it is judged on. Rows of one moment always stay together.</summary>
/// <param name="Training">Learned from, to be judged on <paramref name="Validation"/>.</param>
/// <param name="BeforeTest">Training and validation together: learned from, to be judged on <paramref name="Test"/>.</param>
internal sealed record TimeSplit(RowRange Training, RowRange Validation, RowRange BeforeTest, RowRange Test)
{
    public RowCounts Counts => new(Training.Count, Validation.Count, Test.Count);

    /// <summary>
    /// The test period is the last fifth of the time, or the last month if there are others. Validation is the last fifth of the rows before it, which a gap
    /// in the data cannot empty. Rows still unknown when a period's first prediction is made are not learned from.
    /// </summary>
    /// <param name="times">In order.</param>
    public static TimeSplit Of(DateTime[] times, TimeSpan horizon, TestPeriod period = TestPeriod.LastFifth)
    {
        if (times.Length == 0)
        {
            return new(default, default, default, default);
        }

        var lastMonth = period == TestPeriod.LastMonth ? FirstFrom(new DateTime(times[^1].Year, times[^1].Month, 1).Ticks) : 0;
        var test = new RowRange(lastMonth > 0 ? lastMonth : FirstFrom(times[^1].Ticks - ((times[^1] - times[0]).Ticks / 5)), times.Length);
        var beforeTest = KnownAt(test.Start);
        var validation = new RowRange(FirstFrom(times[beforeTest.End - (int)Math.Ceiling(beforeTest.End / 5.0)].Ticks), beforeTest.End);
        return new(KnownAt(validation.Start), validation, beforeTest, test);

        RowRange KnownAt(int row) => new(0, Math.Min(row, FirstFrom(times[row].Ticks - horizon.Ticks + 1)));

        int FirstFrom(long ticks)
        {
            var (low, high) = (0, times.Length);
            while (low < high)
            {
                var middle = low + ((high - low) / 2);
                (low, high) = times[middle].Ticks < ticks ? (middle + 1, high) : (low, middle);
            }

            return low;
        }
    }
}
