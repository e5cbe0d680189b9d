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

    [Fact]
    public void MeasureAll_ConstantNegativeTargets_HasNoR2AndNoRmsle() => Assert.Equal(["rmse", "mae", "mse"], Metric.MeasureAll([-0.1, -0.1, -0.1], [0, 1, 2]).Keys);
}
