using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;
using Warehouse.Loader.Scaffolding.Updating;

namespace Warehouse.EndToEnd.Projects;

public sealed class EmbeddedUpdateMigrationTests() : UpdateMigrationTests(EngineKind.Embedded);

public sealed class ServerUpdateMigrationTests() : UpdateMigrationTests(EngineKind.Server);

public abstract class UpdateMigrationTests(EngineKind kind)
{
    [Fact]
    public void Widen_AFilledTable_KeepsEveryValue()
    {
        const string create = "CREATE TABLE dbo.sales (units bigint NULL, price float NULL, shop nvarchar(2) NULL);";
        using var warehouse = TestWarehouse.Empty(kind);
        warehouse.Session.Execute(create);
        warehouse.Session.Execute("INSERT INTO dbo.sales (units, price, shop) VALUES (3, 1234567.25, N'AB');");
        var table = new MigratedTable(new("dbo", "sales"), [new DefinitionFile("0001.sql", create, IsBuiltIn: false)]);
        var text = new SqlType(SqlKind.NVarChar, 100);
        var migration = new UpdateMigration();
        migration.Widen(table, "units", SqlType.Float);
        migration.Widen(table, "price", text);
        migration.Widen(table, "shop", text);

        foreach (var batch in ScriptEdits.Batches(migration.Text))
        {
            warehouse.Session.Execute(batch);
        }

        Assert.Equal(["1.5|1234567.25|AB"], warehouse.Rows("SELECT units / 2, price, shop FROM dbo.sales"));
    }
}
