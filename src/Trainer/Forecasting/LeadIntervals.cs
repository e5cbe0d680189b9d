using Warehouse.Trainer.Evaluation;
using Warehouse.Trainer.Models;
using Warehouse.Trainer.Scoring;

namespace Warehouse.Trainer.Forecasting;

/// <summary>The interval of one grain, for history that is this many weeks stale or more.</summary>
internal sealed record LeadBand(Grain Grain, int FromWeeks, Interval Interval);

/// <summary>
/// A model's intervals for each grain and band of leads. A day's interval comes from the errors of whole days, since
/// the errors of its hours neither add up nor cancel. It is stored as JSON, so a property is never renamed.
/// </summary>
/// <param name="Step">The time between two rows of an entity.</param>
internal sealed record LeadIntervals(TimeSpan Step, IReadOnlyList<LeadBand> Bands)
{
    /// <summary>A band with fewer errors than this takes in the bands before it.</summary>
    private const int EnoughErrors = 40;

    /// <summary>With fewer errors, even the largest of them is passed more often than one time in ten.</summary>
    private const int FewestErrors = 9;

    private static readonly int[] BandStarts = [0, 1, 2, 4, 8];

    public static LeadIntervals Fit(ModelDefinition model, TimeSpan step, ILookup<Grain, Outcome> outcomes)
    {
        List<LeadBand> bands = [];
        foreach (var ofGrain in outcomes)
        {
            var byBand = ofGrain.ToLookup(outcome => BandStarts.Last(start => start <= outcome.Weeks));
            foreach (var start in BandStarts.Where(byBand.Contains))
            {
                var errors = byBand[start].ToList();
                foreach (var earlier in BandStarts.Where(other => other < start).Reverse())
                {
                    errors.AddRange(errors.Count < EnoughErrors ? byBand[earlier] : []);
                }

                if (errors.Count >= FewestErrors)
                {
                    double[] actual = [.. errors.Select(outcome => outcome.Actual)];
                    float[] predicted = [.. errors.Select(outcome => outcome.Predicted)];
                    bands.Add(new(ofGrain.Key, start, Interval.Fit(model, actual, predicted)));
                }
            }
        }

        return new(step, bands);
    }

    /// <summary>A lead that is longer than any that was tested gets the interval of the longest.</summary>
    public Estimate Around(Grain grain, int weeks, float predicted) =>
        Estimate.Of(predicted, Bands.LastOrDefault(band => band.Grain == grain && band.FromWeeks <= weeks)?.Interval);
}
