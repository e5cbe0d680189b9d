using Warehouse.Database.DefinitionFiles;
using Warehouse.Trainer.Forecasting;

namespace Warehouse.Trainer.Scoring;

/// <summary>
/// Names what a model last predicted from, so that a run does not predict the same again. A new day makes a new
/// forecast, unless the data was already too old for today.
/// </summary>
/// <param name="input">The version of the view's rows, or null where nothing tracks them.</param>
internal sealed class ScoringVersions(string? input, AsOf? asOf)
{
    private string ForTheDay => asOf is null ? input! : DefinitionFile.Hash($"{input} {asOf.Day.DayNumber}");

    private string ForAnyLaterDay => DefinitionFile.Hash($"{input} too old");

    public bool Include(string? stored) =>
        input is not null && (stored == ForTheDay || (asOf?.Source == AsOfSource.Clock && stored == ForAnyLaterDay));

    public string After(Reach reach, DateTime? lastPredicted)
    {
        if (input is null)
        {
            return "";
        }

        var isTooOld = asOf?.Source == AsOfSource.Clock && reach.AsOf is null && !(lastPredicted >= asOf.Until);
        return isTooOld ? ForAnyLaterDay : ForTheDay;
    }
}
