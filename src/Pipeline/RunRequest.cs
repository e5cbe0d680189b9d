using Warehouse.Fetcher;
using Warehouse.Loader;
using Warehouse.Report;
using Warehouse.Trainer;

namespace Warehouse.Pipeline;

/// <summary>What a full run should download, load and write.</summary>
internal sealed record RunRequest
{
    /// <summary>Files, folders, globs or URLs to load.</summary>
    public IReadOnlyList<string> Paths { get; init; } = [];

    public LoadOptions Load { get; init; } = new();

    /// <summary>What to download first and then load, or null to download nothing.</summary>
    public FetchSettings? Fetch { get; init; }

    /// <summary>False to train nothing, and score with the models that the warehouse has.</summary>
    public bool Trains { get; init; } = true;

    /// <summary>The day of the forecasts, or null to forecast from the end of the data.</summary>
    public AsOf? AsOf { get; init; }

    /// <summary>Where the report goes, or null to write none.</summary>
    public ReportFile? Report { get; init; }
}
