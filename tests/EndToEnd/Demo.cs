namespace Warehouse.EndToEnd;

/// <summary>One run of `warehouse demo`, for the tests that need every subject and model. They take turns with it.</summary>
[CollectionDefinition(nameof(Demo))]
public sealed class DemoRun : ICollectionFixture<Demo>;

public sealed class Demo : IDisposable
{
    public Demo() => Output = Warehouse.Start("demo", "--into", Warehouse.Folder).Finish().Succeeds().Output;

    public string Output { get; }

    public string Report => Path.Combine(Warehouse.Folder, "report.html");

    internal TestWarehouse Warehouse { get; } = TestWarehouse.Empty(EngineKind.Embedded);

    public void Dispose() => Warehouse.Dispose();
}
