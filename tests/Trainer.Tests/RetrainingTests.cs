namespace Warehouse.Trainer.Tests;

public sealed class EmbeddedRetrainingTests() : RetrainingTests(EngineKind.Embedded);

public sealed class ServerRetrainingTests() : RetrainingTests(EngineKind.Server);

/// <summary>When a run trains a model that has retrain_after.</summary>
public abstract class RetrainingTests(EngineKind kind) : IDisposable
{
    private static readonly string Definition = Shops.DefinitionWith(
        "retrain_after",
        """{ "growth": 0.25, "days": 7 }"""
    );

    private readonly Shops shops = new(kind);

    [Fact]
    public void Run_DataGrowsAgesAndShrinks_TrainsOnlyPastALimit()
    {
        var sales = Shops.Sales(days: 10).ToLookup(sale => (sale.SoldAt - Shops.Opening).Days);
        shops.Add(Enumerable.Range(0, 8).SelectMany(day => sales[day]));
        Assert.Equal(TrainOutcome.Trained, Run().Outcome);

        shops.Add(sales[8]);
        var postponed = Run();
        Assert.Equal(TrainOutcome.Postponed, postponed.Outcome);
        Assert.Equal(
            "Its data has changed by 13% and moved on 1.0 days, and a run trains it again at 25% or 7 days.",
            postponed.Message
        );

        shops.Add(sales[9]);
        Assert.Equal(TrainOutcome.Trained, Run().Outcome);

        shops.Execute("DELETE FROM core.shop_sale WHERE sold_at >= '2024-01-10 23:00';");
        Assert.Equal(TrainOutcome.Trained, Run().Outcome);

        shops.Add(sales[9].Select(sale => sale with { SoldAt = sale.SoldAt.AddDays(7) }));
        Assert.Equal(TrainOutcome.Trained, Run().Outcome);
    }

    [Fact]
    public void Train_SameDataButAskedForOrRedefined_TrainsAgain()
    {
        shops.Add(Shops.Sales(days: 8));
        Run();
        Assert.Equal(TrainOutcome.Postponed, Run().Outcome);

        Assert.Equal(TrainOutcome.Trained, shops.Train(definition: Definition).Outcome);

        shops.Execute("UPDATE meta.transform SET checksum = 'edited' WHERE name = 'features.shop_sales';");
        Assert.Equal(TrainOutcome.Trained, Run().Outcome);

        var redefined = Shops.DefinitionWith("retrain_after", """{ "growth": 0.5, "days": 7 }""");
        Assert.Equal(TrainOutcome.Trained, Run(redefined).Outcome);
    }

    [Theory]
    [InlineData("retrain_after", """{ "growth": 0, "days": 7 }""", "expected a share above 0")]
    [InlineData("retrain_after", """{ "growth": 1, "days": 0 }""", "expected 1 or more")]
    [InlineData("keep_forecast_days", "-1", "expected 0 to 10000")]
    [InlineData("keep_forecast_days", "2", "it is for a model that has to_score")]
    public void Train_ALimitThatCannotHold_IsRefused(string key, string json, string expected) =>
        Assert.Contains(expected, Run(Shops.DefinitionWith(key, json)).Message, StringComparison.Ordinal);

    public void Dispose()
    {
        shops.Dispose();
        GC.SuppressFinalize(this);
    }

    private TrainResult Run(string definition = null)
    {
        shops.Execute(
            $"UPDATE meta.transform SET data_version = '{Guid.NewGuid():N}' WHERE name = 'features.shop_sales';"
        );
        return shops.Train(new() { OnlyIfChanged = true }, definition ?? Definition);
    }
}
