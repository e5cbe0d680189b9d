using System.CommandLine;
using Warehouse.Database;
using Warehouse.Pipeline.Configuration;
using Warehouse.Trainer;

namespace Warehouse.Cli.Commands;

/// <summary>The option --as-of, which `score` and `run` share.</summary>
internal sealed class AsOfFlag
{
    private readonly Option<string> option = new("--as-of")
    {
        HelpName = "DATE",
        Description =
            "Forecast from the end of the data through seven days after DATE, today or end_of_data. "
            + "Default: as_of in warehouse.json, else today where the data is recent enough.",
    };

    public AsOfFlag(Command command) => command.Add(option);

    /// <summary>The day of the forecasts where neither the option nor a setting gives one.</summary>
    public static AsOf Today() => new(DateOnly.FromDateTime(NewYorkTime.FromUtc(DateTime.UtcNow)), AsOfSource.Clock);

    /// <summary>The day of the forecasts, or null for the end of the data.</summary>
    public AsOf? Read(Invocation invocation)
    {
        var today = Today();
        if (invocation.Parsed.GetValue(option) is not { } text)
        {
            return invocation.SettingsFile is { } file ? file.AsOfOn(today.Day) : today;
        }

        return AsOfText.TryParse(text, AsOfSource.Flag, today.Day, out var asOf)
            ? asOf
            : throw new UsageException($"--as-of takes {AsOfText.Expected}, not '{text}'.");
    }
}
