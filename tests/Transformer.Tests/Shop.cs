using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Transformer.Deploying;
using Warehouse.Transformer.Running;

namespace Warehouse.Transformer.Tests;

/// <summary>A small subject, named so that the order of its files is the reverse of the order to run them in.</summary>
internal sealed class Shop(EngineKind kind) : IDisposable
{
    public TestWarehouse Warehouse { get; } = TestWarehouse.Empty(kind);

    public Dictionary<string, string> Files { get; } =
        new()
        {
            ["migrations/0001_shop.sql"] = """
                CREATE TABLE staging.sales (load_id int NOT NULL, line_number bigint NOT NULL, amount int NOT NULL);
                CREATE TABLE core.sale (load_id int NOT NULL, amount int NOT NULL);
                CREATE TABLE core.sale_total (total int NULL);
                CREATE TABLE core.sale_limit (most int NOT NULL);
                INSERT INTO core.sale_limit (most) VALUES (100);
                """,
            ["transforms/shop/a.sql"] =
                "CREATE VIEW answers.a_doubled AS SELECT total * 2 AS doubled FROM answers.b_total;",
            ["transforms/shop/b.sql"] =
                "-- A comment that says CREATE.\nCREATE VIEW answers.b_total AS SELECT total FROM core.sale_total;",
            // The division changes no total. It lets a test make the procedure fail, by loading an amount of -1.
            ["transforms/shop/c.sql"] = """
                CREATE PROCEDURE core.c_total AS
                DELETE FROM core.sale_total;
                INSERT INTO core.sale_total (total) SELECT SUM(1000 / (amount + 1) * 0 + amount) FROM core.sale;
                """,
            ["transforms/shop/d.sql"] = """
                CREATE PROCEDURE core.d_sales AS
                DELETE old FROM core.sale AS old
                JOIN meta.transform_scope AS scope ON scope.load_id = old.load_id
                WHERE scope.is_changed = 1;
                INSERT INTO core.sale (load_id, amount)
                SELECT sales.load_id, sales.amount
                FROM staging.sales
                JOIN meta.transform_scope AS scope
                    ON scope.load_id = sales.load_id AND scope.is_changed = 1 AND scope.is_held = 1
                WHERE sales.amount <= (SELECT most FROM core.sale_limit);
                """,
        };

    public Workspace Workspace =>
        Warehouse.Workspace with
        {
            Definitions = Files.Aggregate(
                Definitions.BuiltIn.Where(file => file.Path.StartsWith("db/migrations/", StringComparison.Ordinal)),
                (definitions, file) => definitions.With(file.Key, file.Value)
            ),
        };

    public string Total => Assert.Single(Warehouse.Rows("SELECT total FROM answers.b_total"));

    public Deployment Deploy() => new Deployer(Workspace).Apply();

    /// <summary>Deploys and transforms, and gives what ran; a star marks a rebuild.</summary>
    public string[] Run(TransformOptions options = null)
    {
        Deploy();
        return
        [
            .. new TransformRunner(Workspace)
                .Run(options ?? new())
                .Procedures.Select(run => run.Name + (run.IsRebuilt ? "*" : "")),
        ];
    }

    public void Load(int id, int amount, string source = "sales", string status = "loaded") =>
        Warehouse.Session.Execute(
            """
            INSERT INTO meta.file_load (
                load_id, source, file_name, status, is_publisher_name, is_generated,
                rows_read, rows_loaded, rows_rejected, started_at)
            VALUES (@id, @source, 'sales.csv', @status, 0, 0, 1, 1, 0, '2024-01-01');
            INSERT INTO staging.sales (load_id, line_number, amount) VALUES (@id, 2, @amount);
            """,
            new
            {
                id,
                amount,
                source,
                status,
            }
        );

    public void LoadWithoutRows(int firstId, int count) =>
        Warehouse.Session.Insert(
            "meta.file_load",
            [
                "load_id",
                "source",
                "file_name",
                "status",
                "is_publisher_name",
                "is_generated",
                "rows_read",
                "rows_loaded",
                "rows_rejected",
                "started_at",
            ],
            Enumerable
                .Range(firstId, count)
                .Select(id =>
                    new object[]
                    {
                        id,
                        "sales",
                        "sales.csv",
                        "loaded",
                        false,
                        false,
                        0L,
                        0L,
                        0L,
                        new DateTime(2024, 1, 1),
                    }
                )
        );

    public void Unload(int id) =>
        Warehouse.Session.Execute(
            """
            UPDATE meta.file_load SET status = 'removed' WHERE load_id = @id;
            DELETE FROM staging.sales WHERE load_id = @id;
            """,
            new { id }
        );

    public void Dispose() => Warehouse.Dispose();
}
