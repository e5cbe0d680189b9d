using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;
using Warehouse.Loader.Scaffolding.Updating;

namespace Warehouse.EndToEnd.Projects;

public sealed class EmbeddedUpdateMigrationTests() : UpdateMigrationTests(EngineKind.Embedded)
{
    /// <summary>Babelfish runs FORMAT only where its machine has the en_US locale, so no server is asked.</summary>
    [Fact]
    public void Widen_AFloatToText_KeepsEveryDigit() =>
        Assert.Equal(["1234567.25"], Widen("float", "1234567.25", "nvarchar(100)"));
}

public sealed class ServerUpdateMigrationTests() : UpdateMigrationTests(EngineKind.Server);

public abstract class UpdateMigrationTests(EngineKind kind)
{
    [Theory]
    [InlineData("bigint", "3", "float", "3")]
    [InlineData("bigint", "1234567", "nvarchar(100)", "1234567")]
    [InlineData("nvarchar(2)", "N'AB'", "nvarchar(100)", "AB")]
    [InlineData("date", "'2024-03-01'", "datetime2(3)", "2024-03-01 00:00:00")]
    public void Widen_AFilledColumn_KeepsItsValue(string from, string value, string to, string expected) =>
        Assert.Equal([expected], Widen(from, value, to));

    protected string[] Widen(string from, string value, string to)
    {
        var create = $"CREATE TABLE dbo.sales (sold {from} NULL);";
        using var warehouse = TestWarehouse.Empty(kind);
        warehouse.Session.Execute(create);
        warehouse.Session.Execute($"INSERT INTO dbo.sales (sold) VALUES ({value});");
        var table = new MigratedTable(new("dbo", "sales"), [new DefinitionFile("0001.sql", create, IsBuiltIn: false)]);
        var migration = new UpdateMigration();
        migration.Widen(table, "sold", SqlType.TryParse(to));

        foreach (var batch in ScriptEdits.Batches(migration.Text))
        {
            warehouse.Session.Execute(batch);
        }

        return warehouse.Rows("SELECT sold FROM dbo.sales");
    }
}
