namespace Warehouse.EndToEnd.RealFiles;

/// <summary>Nine days of Citi Bike's live feed.</summary>
public sealed class DockAnswerTests
{
    [Fact]
    public void Answers_RealSnapshots_MatchTheFiguresWorkedOutApart()
    {
        var snapshots = SharedData.Path("data/docks/2024-03");
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        warehouse.LoadPaths(snapshots);

        Assert.Empty(warehouse.FailedChecks());
        ExpectedAnswers.AssertMatch(warehouse, "expected/docks", "answers.*.csv");
    }
}
