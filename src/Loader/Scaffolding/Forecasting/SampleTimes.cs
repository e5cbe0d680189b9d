using System.Globalization;
using Warehouse.Database;
using Warehouse.Loader.Formats;

namespace Warehouse.Loader.Scaffolding.Forecasting;

/// <summary>The times of each series in a sample file, and what they show of the step between its rows.</summary>
internal sealed class SampleTimes
{
    /// <summary>A rule holds for the sample if it holds for this share of its gaps or times.</summary>
    private const double MostShare = 0.9;

    /// <summary>A series may be sparse, but at least this share of its gaps is a single step.</summary>
    private const double LeastSingleStepShare = 0.1;

    /// <summary>A time may be off by this share of a step. For a day, that allows for a change of the clocks.</summary>
    private const double StepTolerance = 0.05;

    private const int DaysInShortestMonth = 28;

    private readonly List<List<DateTime>> timesBySeries;

    private SampleTimes(List<List<DateTime>> timesBySeries) => this.timesBySeries = timesBySeries;

    public static SampleTimes Read(
        string path,
        SubjectColumn time,
        SubjectColumn? entity,
        CancellationToken cancellation
    )
    {
        var byEntity = new Dictionary<string, List<DateTime>>(StringComparer.OrdinalIgnoreCase);
        Sample.ForEachRow(path, Add, cancellation);
        return new([.. byEntity.Values]);

        void Add(IRecordReader row)
        {
            if (time.Times.TimeOf(Field(row, time)) is not { } clock)
            {
                return;
            }

            var label = entity is null ? "" : Field(row, entity);
            if (!byEntity.TryGetValue(label, out var times))
            {
                times = [];
                byEntity.Add(label, times);
            }

            times.Add(clock);
        }
    }

    /// <summary>The longest step of which nearly all gaps are whole multiples. Refuses times that have none.</summary>
    public SeriesStep FindStep(string timeName)
    {
        var gaps = timesBySeries.SelectMany(GapsOf).Order().ToList();
        if (gaps.Count == 0)
        {
            throw new UsageException(
                $"No series has two different values of {timeName}, so the step cannot be told. "
                    + "Check --entity and --time, or name the step with --step hour, day or week."
            );
        }

        return SeriesStep.All.FirstOrDefault(step => Fits(step, gaps))
            ?? throw NoStep(timeName, medianGap: gaps[gaps.Count / 2]);
    }

    /// <summary>
    /// The time from which steps are counted: a Monday before any data, or for weeks the weekday of the file's times.
    /// </summary>
    public DateTime OriginOf(SeriesStep step)
    {
        var firstMonday = DateTime.MinValue;
        if (step != SeriesStep.Week)
        {
            return firstMonday;
        }

        var weekdays = timesBySeries.SelectMany(times => times).CountBy(time => time.DayOfWeek).ToList();
        var commonest = weekdays.MaxBy(weekday => weekday.Value);
        var isShared = commonest.Value >= MostShare * weekdays.Sum(weekday => weekday.Value);
        var daysAfterMonday = (commonest.Key - DayOfWeek.Monday + 7) % 7;
        return isShared ? firstMonday.AddDays(daysAfterMonday) : firstMonday;
    }

    /// <summary>Whether most steps of a series have several rows, which are then parts and not repeats.</summary>
    public bool HasSeveralRowsPer(SeriesStep step)
    {
        var origin = OriginOf(step);
        var rowCounts = timesBySeries
            .SelectMany(times => times.CountBy(time => (time - origin).Ticks / step.Length.Ticks))
            .Select(counted => counted.Value)
            .ToList();
        return rowCounts.Count(rows => rows > 1) * 2 > rowCounts.Count;
    }

    private static string Field(IRecordReader row, SubjectColumn column) =>
        column.Position < row.FieldCount ? TextEncodings.Decode(row.Field(column.Position)).Trim() : "";

    private static IEnumerable<TimeSpan> GapsOf(List<DateTime> times)
    {
        var ordered = times.Distinct().Order().ToList();
        return ordered.Zip(ordered.Skip(1), (earlier, later) => later - earlier);
    }

    private static bool Fits(SeriesStep step, List<TimeSpan> gaps)
    {
        var wholeSteps = gaps.Select(gap => gap / step.Length)
            .Where(steps => Math.Round(steps) >= 1 && Math.Abs(steps - Math.Round(steps)) <= StepTolerance)
            .Select(steps => Math.Round(steps))
            .ToList();
        return wholeSteps.Count >= MostShare * gaps.Count
            && wholeSteps.Count(steps => steps == 1) >= LeastSingleStepShare * gaps.Count;
    }

    private static UsageException NoStep(string timeName, TimeSpan medianGap)
    {
        const string plainModel = "leave out --horizon and --entity for a model of single rows, without lags.";
        var advice =
            medianGap.TotalDays >= DaysInShortestMonth
                ? $"Months and longer steps cannot be forecast. Export the data by week or day, or {plainModel}"
                : $"Add --step hour, day or week to gather the rows into such steps, or {plainModel}";
        return new(
            $"The values of {timeName} are not an hour, a day or a week apart: "
                + $"the median gap within a series is {InWords(medianGap)}. {advice}"
        );
    }

    private static string InWords(TimeSpan gap) =>
        gap switch
        {
            { TotalDays: >= 2 } => string.Create(CultureInfo.InvariantCulture, $"{gap.TotalDays:0.#} days"),
            { TotalHours: >= 2 } => string.Create(CultureInfo.InvariantCulture, $"{gap.TotalHours:0.#} hours"),
            { TotalMinutes: >= 2 } => string.Create(CultureInfo.InvariantCulture, $"{gap.TotalMinutes:0.#} minutes"),
            _ => string.Create(CultureInfo.InvariantCulture, $"{gap.TotalSeconds:0.###} seconds"),
        };
}
