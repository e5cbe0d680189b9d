using Warehouse.Trainer.Evaluation;

namespace Warehouse.Trainer.Tests;

public sealed class MetricTests
{
    [Theory]
    [InlineData("mae", 1)]
    [InlineData("mse", 1.5)]
    [InlineData("rmse", 1.224745)]
    [InlineData("r2", 0.7)]
    [InlineData("rmsle", 0.384750)]
    public void MeasureAll_FourRows_GivesTheTextbookValue(string metric, double expected) =>
        Assert.Equal(expected, Metric.MeasureAll([0, 2, 4, 6], [1, 2, 3, 8])[metric], tolerance: 0.0005);

    [Theory]
    [InlineData("roc_auc", 0.75)]
    [InlineData("pr_auc", 0.75)]
    [InlineData("brier", 0.206)]
    [InlineData("accuracy", 0.6)]
    [InlineData("precision", 0.5)]
    [InlineData("recall", 1)]
    [InlineData("f1", 0.6667)]
    [InlineData("false_positives", 2)]
    [InlineData("true_negatives", 1)]
    public void MeasureAll_ProbabilitiesWithATie_GivesTheTextbookValue(string metric, double expected) =>
        Assert.Equal(
            expected,
            Metric.MeasureAll([1, 0, 1, 0, 0], [0.9f, 0.7f, 0.4f, 0.4f, 0.1f], threshold: 0.3)[metric],
            tolerance: 0.0005
        );

    [Fact]
    public void MeasureAll_OneProbabilityForAll_IsChanceAndTheShareOfYes()
    {
        var scores = Metric.MeasureAll([1, 0, 0, 0], [0.2f, 0.2f, 0.2f, 0.2f], threshold: 0.5);

        Assert.Equal((0.5, 0.25, 0), (scores["roc_auc"], scores["pr_auc"], scores["precision"]));
    }

    [Fact]
    public void MeasureAll_ConstantNegativeTargets_HasNoR2AndNoRmsle() =>
        Assert.Equal(["rmse", "mae", "mse"], Metric.MeasureAll([-0.1, -0.1, -0.1], [0, 1, 2]).Keys);
}
