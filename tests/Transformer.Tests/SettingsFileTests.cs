using System.Text;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Transformer.Deploying;

namespace Warehouse.Transformer.Tests;

public sealed class EmbeddedSettingsFileTests() : SettingsFileTests(EngineKind.Embedded);

public sealed class ServerSettingsFileTests() : SettingsFileTests(EngineKind.Server);

public abstract class SettingsFileTests(EngineKind kind)
{
    private const string Prices = """
        CREATE TABLE dbo.price (
            item nvarchar(30) NOT NULL PRIMARY KEY, cost decimal(5, 2) NULL, since date NULL, is_sold bit NULL,
            share float NULL, opens time(0) NULL, seen_at datetime2(3) NULL, stock int NOT NULL DEFAULT 7
        );
        """;

    [Fact]
    public void Scripts_AFileAsExcelSavesIt_StoresItsRowsOnlyWhenTheyDiffer()
    {
        using var warehouse = TestWarehouse.Empty(kind);
        warehouse.Session.Execute(Prices + "INSERT INTO dbo.price (item) VALUES ('old');");
        const string csv =
            "\uFEFFsep=;\r\nItem;cost;since;is_sold;share;opens;seen_at;\r\n"
            + "\" it's; \"\"x\"\"\r\nGO\r\n\";1,50;31.01.2024;TRUE;0,1;8:30;2024-01-31 18:30:00.125;\r\n"
            + "=茶;;;;;;;\r\n;;;;;;;\r\n";

        var script = Assert.Single(Scripts(warehouse, "dbo.price", csv));
        warehouse.Session.ExecuteTogether([script]);

        Assert.Equal("dbo.price", script.File);
        Assert.Equal(
            [
                " it's; \"x\"\nGO\n|1.50|2024-01-31|1|0.1|08:30:00|2024-01-31 18:30:00.125|7",
                "=茶|NULL|NULL|NULL|NULL|NULL|NULL|7",
            ],
            warehouse.Rows("SELECT * FROM dbo.price").Order(StringComparer.Ordinal)
        );
        Assert.Empty(Scripts(warehouse, "dbo.price", csv));
        Assert.Single(Scripts(warehouse, "dbo.price", csv.Replace("=茶", "=tea", StringComparison.Ordinal)));
    }

    [Fact]
    public void Scripts_AMistake_NamesFileAndLine()
    {
        using var warehouse = TestWarehouse.Empty(kind);
        (string Table, string Csv, string Expected)[] cases =
        [
            ("dbo.price", "item,cots\n", ", line 1: dbo.price has no column 'cots'"),
            ("dbo.price", "cost\n1\n", ", line 1: the column item is missing"),
            (
                "dbo.price",
                "item,cost\n\"a\nb\",1\n\nc,1.005\n",
                ", line 5: cost takes a number that fits decimal(5, 2)"
            ),
            ("dbo.price", "item,cost\na,1000\n", ", line 2: cost takes a number"),
            ("dbo.price", "item,cost\na,1,5\n", ", line 2: the header has 2 cells, and this line has 3"),
            ("dbo.price", "item;stock\na;1,000\n", ", line 2: stock takes a whole number"),
            ("dbo.price", "item,since\na,1/2/2024\n", ", line 2: since takes a date such as 2024-01-31"),
            ("dbo.price", "item,cost\n,1\n", ", line 2: item needs a value"),
            ("dbo.price", "item\na\nA\n", ", line 3: it has the same key as line 2"),
            ("dbo.price", "item\n\"a\nb\n", ", line 2: a quote opens here"),
            ("dbo.price", "", " is empty"),
            ("price", "item\n", " must be named for its table"),
            (
                "core.team",
                "name,size\nA,2\n",
                "CREATE TABLE [core].[team] ([name] nvarchar(200) NULL, [size] int NULL);"
            ),
            ("core.taxi_rules", "colour\n", "Did you mean core.taxi_rule?"),
            ("core.taxi_trip", "colour\n", "because the procedure"),
            ("staging.weather", "load_id\n", "because the loader writes it"),
            ("meta.file_load", "load_id\n", "because the tool writes it"),
        ];

        Assert.All(cases, mistake =>
        {
            var error = Assert.Throws<WarehouseException>(() => Scripts(warehouse, mistake.Table, mistake.Csv));
            Assert.StartsWith($"settings/{mistake.Table}.csv", error.Message, StringComparison.Ordinal);
            Assert.Contains(mistake.Expected, error.Message, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void Scripts_PartOfABuiltInTable_LeavesTheRestAtItsDefaults()
    {
        using var warehouse = TestWarehouse.Empty(kind);
        warehouse.Session.Execute(
            """
            CREATE SCHEMA core;
            GO
            CREATE TABLE core.taxi_rule (
                colour varchar(6) NOT NULL, exclusion varchar(20) NOT NULL, lowest decimal(9, 3) NULL,
                highest decimal(9, 3) NULL, unit varchar(10) NOT NULL, PRIMARY KEY (colour, exclusion)
            );
            """
        );
        const string durations = "SELECT * FROM core.taxi_rule WHERE exclusion = 'duration' ORDER BY colour";
        const string header = "colour,exclusion,highest\n";

        warehouse.Session.ExecuteTogether(Scripts(warehouse, "core.taxi_rule", header + "Yellow,duration,90\n"));
        Assert.Equal(
            ["green|duration|1.000|360.000|minutes", "yellow|duration|1.000|90.000|minutes"],
            warehouse.Rows(durations)
        );

        warehouse.Session.ExecuteTogether(Scripts(warehouse, "core.taxi_rule", header));
        Assert.Equal("yellow|duration|1.000|240.000|minutes", warehouse.Rows(durations)[^1]);
    }

    [Fact]
    public void Scripts_BeforeTheMigrationsHaveRun_FitTheTableThatTheyLeave()
    {
        using var warehouse = TestWarehouse.Empty(kind);
        const string migration = """
            CREATE TABLE dbo.team (id int IDENTITY PRIMARY KEY, title varchar(2) NULL, gone int NOT NULL);
            GO
            ALTER TABLE dbo.team DROP COLUMN gone;
            ALTER TABLE dbo.team ALTER COLUMN title varchar(9);
            ALTER TABLE dbo.team ADD size int NULL;
            GO
            EXEC sp_rename 'dbo.team.title', 'name', 'COLUMN';
            """;
        var csv = UserText.Decode(Encoding.Latin1.GetBytes("id,name,size\n5,Café,3\n"));

        var scripts = Scripts(warehouse, "dbo.team", csv, migration);
        warehouse.Session.Execute(migration);
        warehouse.Session.ExecuteTogether(scripts);

        Assert.Equal(["5|Café|3"], warehouse.Rows("SELECT id, name, size FROM dbo.team"));
    }

    private static IReadOnlyList<SqlScript> Scripts(
        TestWarehouse warehouse,
        string table,
        string csv,
        string pendingMigration = null
    )
    {
        var definitions = Definitions
            .BuiltIn.With("migrations/0001_own.sql", pendingMigration ?? Prices)
            .With($"settings/{table}.csv", csv);
        var workspace = warehouse.Workspace with { Definitions = definitions };
        return new SettingsFiles(workspace).Scripts(warehouse.Session, tablesChange: pendingMigration is not null);
    }
}
