namespace Warehouse.Report.Tests;

/// <summary>A report over tables that wait for a rebuild says so, on the page and to whoever runs it.</summary>
public sealed class StaleTablesTests
{
    [Fact]
    public void Write_ProcedureAwaitsARebuild_Warns()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        var procedure = warehouse.Rows("SELECT MIN(name) FROM meta.transform WHERE kind = 'procedure'").Single();
        warehouse.Session.Execute(
            "UPDATE meta.transform SET built_version = 'stale' WHERE name = @procedure;",
            new { procedure }
        );
        var path = Path.Combine(warehouse.Folder, "report.html");

        new Reporter(warehouse.Workspace).Write(new(path));

        var expected = $"The tables of {procedure} have not been rebuilt";
        Assert.StartsWith(expected, Assert.Single(warehouse.Warnings), StringComparison.Ordinal);
        Assert.Contains(expected, File.ReadAllText(path), StringComparison.Ordinal);
    }
}
