namespace Warehouse.EndToEnd.Serving;

public sealed class HostTests
{
    [Fact]
    public async Task Health_OfAMigratedWarehouse_IsOk()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        using var host = new TestHost(warehouse);

        Assert.Equal("ok", await host.Client.GetStringAsync("healthz", TestContext.Current.CancellationToken));
    }
}
