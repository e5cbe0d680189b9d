using System.CommandLine;
using Warehouse.Database;
using Warehouse.Fetcher;
using Warehouse.Pipeline.Configuration;

namespace Warehouse.Cli.Commands;

/// <summary>The options that `fetch` and `run --fetch` share.</summary>
internal sealed class FetchFlags
{
    private readonly Option<string> into = new("--into")
    {
        HelpName = "DIR",
        Description = "Where downloads go. Default: the settings' folder, else downloads.",
    };
    private readonly Option<string> config = new("--config")
    {
        HelpName = "FILE",
        Description =
            $"The settings for downloads. Default: {FetchSettings.FileName} in --project, else in this folder.",
    };

    public FetchFlags(Command command)
    {
        command.Add(into);
        command.Add(config);
    }

    public bool AreGiven(ParseResult parsed) => (parsed.GetValue(into) ?? parsed.GetValue(config)) is not null;

    public FetchSettings Read(Invocation invocation)
    {
        var written = FindSettingsFile(invocation) is { } path ? WarehouseFile.Read(path).ForFetching() : new();
        var settings = written.WithUrlsFrom(Environment.GetEnvironmentVariable);
        var folder = invocation.Parsed.GetValue(into);
        if (folder is null)
        {
            return settings;
        }

        if (string.IsNullOrWhiteSpace(folder))
        {
            throw new UsageException("--into takes the path of a folder.");
        }

        return settings with
        {
            Into = folder,
        };
    }

    /// <summary>The file after --config, else the project's, else this folder's. Null if there is none.</summary>
    private string? FindSettingsFile(Invocation invocation)
    {
        var given = invocation.Parsed.GetValue(config);
        if (given is null)
        {
            return WarehouseChoice.UsualFiles(invocation.ProjectFolder).FirstOrDefault(File.Exists);
        }

        if (!File.Exists(given))
        {
            throw new UsageException($"There is no file {given}. Check the path after --config.");
        }

        return given;
    }
}
