using System.Globalization;
using System.Text;
using Warehouse.Database;
using Warehouse.Pipeline.Monitoring;
using Warehouse.Server.Scheduling;

namespace Warehouse.Server.Operations;

/// <summary>Writes the warehouse's state in Prometheus's text format. Every metric is a gauge.</summary>
internal sealed class Metrics
{
    private static readonly string[] FailingResults = ["blocks", "warns"];

    private readonly StringBuilder text = new();

    private Metrics() { }

    /// <param name="stored">Null where the warehouse could not be read.</param>
    public static string Text(StoredMetrics? stored, RunMoment moment, DateTime utcNow)
    {
        var metrics = new Metrics();
        metrics.Add("up", "Whether the warehouse could be read.", Flag(stored is not null));
        metrics.Add("run_in_progress", "Whether this server is in a run.", Flag(moment.StartedAtUtc is not null));
        metrics.AddRuns(moment.Unrecorded ?? stored?.LastRun, stored?.LastSuccess);
        if (stored is not null)
        {
            metrics.AddSources(stored.Sources, NewYorkTime.FromUtc(utcNow));
            metrics.Add("refused_files", "Files whose last attempt was refused.", stored.RefusedFiles);
            metrics.AddChecks(stored.Checks);
        }

        return metrics.text.ToString();
    }

    private static double Flag(bool isSo) => isSo ? 1 : 0;

    private static double? UnixSeconds(RunOutcome? run) => (run?.FinishedAtUtc - DateTime.UnixEpoch)?.TotalSeconds;

    private static string Label(string name, string? value)
    {
        var escaped = new StringBuilder(value).Replace(@"\", @"\\").Replace("\"", "\\\"").Replace("\n", @"\n");
        return $"{name}=\"{escaped}\"";
    }

    private void AddRuns(RunOutcome? last, RunOutcome? lastSuccess)
    {
        Add("last_run_success", "Whether the last run succeeded.", last is null ? null : Flag(last.IsSuccess));
        Add("last_run_timestamp_seconds", "When the last run ended.", UnixSeconds(last));
        Add("last_run_duration_seconds", "How long the last run took.", last?.Seconds);
        Add("last_success_timestamp_seconds", "When the last successful run ended.", UnixSeconds(lastSuccess));
    }

    private void AddSources(List<SourceMetrics> sources, DateTime newYorkNow)
    {
        Add("source_age_seconds", "The age of the source's newest row.", Each(source => Age(source.NewestAt)));
        Add("source_loaded_rows", "Rows loaded from the files that are held.", Each(source => source.RowsLoaded));
        Add("source_rejected_rows", "Rows rejected in the files that are held.", Each(source => source.RowsRejected));

        double? Age(DateTime? newestAt) => newestAt is { } time ? Math.Round((newYorkNow - time).TotalSeconds) : null;

        IEnumerable<Sample> Each(Func<SourceMetrics, double?> value) =>
            sources.Select(source => new Sample(
                $"{Label("source", source.Source)},{Label("series", source.Series)}",
                value(source)
            ));
    }

    private void AddChecks(List<CheckMetrics> checks)
    {
        Add(
            "failed_checks",
            "How many checks did not pass when they last ran.",
            FailingResults.Select(result => new Sample(
                Label("result", result),
                checks.Count(check => check.Result == result)
            ))
        );
        Add(
            "check_failed",
            "Whether the check did not pass when it last ran.",
            checks.Select(check => new Sample(Label("check", check.CheckName), Flag(check.Result != "passed")))
        );
    }

    private void Add(string name, string help, double? value) => Add(name, help, [new Sample("", value)]);

    /// <summary>A sample with no value is left out.</summary>
    private void Add(string name, string help, IEnumerable<Sample> samples)
    {
        var metric = $"warehouse_{name}";
        text.Append(CultureInfo.InvariantCulture, $"# HELP {metric} {help}\n# TYPE {metric} gauge\n");
        foreach (var sample in samples.Where(sample => sample.Value is not null))
        {
            var labels = sample.Labels.Length == 0 ? "" : $"{{{sample.Labels}}}";
            text.Append(CultureInfo.InvariantCulture, $"{metric}{labels} {sample.Value}\n");
        }
    }

    private sealed record Sample(string Labels, double? Value);
}
