using Warehouse.EndToEnd.RealFiles;

namespace Warehouse.EndToEnd.Subway;

public sealed class EmbeddedSubwayFileTests() : SubwayFileTests(EngineKind.Embedded);

public sealed class ServerSubwayFileTests() : SubwayFileTests(EngineKind.Server);

/// <summary>The MTA's real files.</summary>
public abstract class SubwayFileTests(EngineKind kind)
{
    [Fact]
    public void Run_AFewHoursOfEveryStation_MatchesTheExpectedFiguresAndSaysItCannotTrain()
    {
        var files = SharedData.Path("data/main/subway");
        using var warehouse = TestWarehouse.Open(kind);

        var run = warehouse.Run("run", "--no-report", files).Succeeds();

        ExpectedAnswers.AssertMatch(warehouse, "expected", "answers.subway_*.csv");
        Assert.Contains("of the 14 days needed", run.Output + run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Extract_WithRepeatedStationHours_AddsUp()
    {
        var file = SharedData.Path("data/variety/subway/excel-four-columns.csv");
        using var warehouse = TestWarehouse.Open(kind);

        warehouse.LoadPaths(file);

        Assert.Empty(warehouse.FailedChecks());
        Assert.Equal(["1220830"], warehouse.Rows("SELECT SUM(ridership) FROM core.subway_ridership"));
    }
}
