using Warehouse.Trainer;
using Warehouse.Trainer.Data;
using Warehouse.Trainer.Scoring;

namespace Warehouse.EndToEnd.RealFiles;

/// <summary>Trains the risk models on the first five real days, and measures them on the days that follow.</summary>
public sealed class DockRiskScoreTests
{
    private const double HighestBrierRatio = 0.72;

    // A file's name begins with its time in Unix seconds. This is five days after the first.
    private const string FirstUnseenName = "1710714230";

    [Fact]
    public void SecondComingHour_DaysThatTrainingNeverSaw_BeatsPersistenceByTheTarget()
    {
        var isSeen = Directory
            .GetFiles(SharedData.LargePath("data/docks/2024-03"))
            .ToLookup(path => string.CompareOrdinal(Path.GetFileName(path), FirstUnseenName) < 0);
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        warehouse.LoadPaths(isSeen[true]);
        warehouse.Transform();
        new ModelTrainer(warehouse.Workspace).Train(new() { Models = ["bike-empty", "bike-full"] });
        warehouse.LoadPaths(isSeen[false]);
        warehouse.Transform();

        var ratios = ServingModel.All(warehouse.Session).ConvertAll(serving => BrierRatios(warehouse, serving));

        Assert.Equal(2, ratios.Count);
        Assert.All(ratios, byHour => Assert.InRange(byHour[2], 0, HighestBrierRatio));
    }

    /// <summary>The model's Brier score over that of persistence, by coming hour.</summary>
    private static Dictionary<int, double> BrierRatios(TestWarehouse warehouse, ServingModel serving)
    {
        var model = serving.ReadDefinition();
        var fitted = serving.Load(warehouse.Session);
        Dictionary<int, double> ratios = [];
        foreach (var hoursAhead in Enumerable.Range(1, 3))
        {
            var oneLead = model with { Where = new Dictionary<string, long> { ["hours_ahead"] = hoursAhead } };
            var reader = new FeatureReader(warehouse.Session, warehouse.Workspace, oneLead);
            var unseen = reader.Known(serving.DataUntil.AddHours(model.HorizonHours + 1));
            double Brier(float[] predicted) =>
                unseen.Targets.Zip(predicted, (actual, value) => Math.Pow(actual - value, 2)).Average();

            var brier = Brier(fitted.Predict(unseen, unseen.AllRows(), warehouse.Workspace.Resources.Threads));
            var persistence = Brier(unseen.Named[model.Baselines.Single().Column].Values);
            ratios[hoursAhead] = brier / persistence;
            TestContext.Current.TestOutputHelper.WriteLine(
                $"{model.Name}, hour {hoursAhead}: {brier:0.0000} against {persistence:0.0000}, "
                    + $"or {ratios[hoursAhead]:0.000} of it, on {unseen.Count} rows."
            );
        }

        return ratios;
    }
}
