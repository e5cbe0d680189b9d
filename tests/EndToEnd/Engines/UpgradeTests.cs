using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Trainer;
using Warehouse.Transformer.Deploying;

namespace Warehouse.EndToEnd.Engines;

public sealed class EmbeddedUpgradeTests() : UpgradeTests(EngineKind.Embedded);

public sealed class ServerUpgradeTests() : UpgradeTests(EngineKind.Server);

/// <summary>
/// Upgrades a warehouse from each migration. Today's stages need today's tables, so the older warehouse takes its rows
/// from one that they have filled.
/// </summary>
public abstract class UpgradeTests(EngineKind kind)
{
    private const int RowsInTable = 50;
    private const int MigrationsOfFormatOne = 15;

    private static readonly IReadOnlyList<DefinitionFile> Migrations = Definitions.BuiltIn.In("migrations");

    // Over no table, so that it can be deployed at any migration.
    private static readonly Definitions Line = Definitions
        .BuiltIn.Where(Migrations.Contains)
        .With(
            "transforms/line/features.line.sql",
            """
            -- One row a day.
            CREATE VIEW features.line AS
            WITH digits AS (
                SELECT digit FROM (VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)) AS every (digit)
            )
            SELECT
                DATEADD(day, 10 * tens.digit + ones.digit, DATEFROMPARTS(2020, 1, 1)) AS day,
                ones.digit AS x,
                IIF(tens.digit = 9 AND ones.digit > 7, NULL, 2 * ones.digit) AS y,
                9 AS guess
            FROM digits AS tens CROSS JOIN digits AS ones;
            """
        )
        .With(
            "models/line.json",
            """
            {
              "view": "features.line", "target": "y", "time": "day",
              "features": [{ "group": "x", "numbers": ["x"] }],
              "baselines": [{ "name": "guess", "column": "guess" }]
            }
            """
        );

    // The views meet the same tables whichever migration the upgrade began at, so they are all deployed only once.
    private static Definitions TodayFrom(int applied) =>
        applied == MigrationsOfFormatOne
            ? Definitions
                .BuiltIn.With("transforms/line/features.line.sql", Line.In("transforms")[0].Text)
                .With("models/line.json", Line.In("models")[0].Text)
            : Line;

    [Fact]
    public void Migrate_FromEachEarlierMigration_KeepsEveryRowAndTheModelScores()
    {
        using var donor = SampleWarehouse.Open(EngineKind.Embedded);
        donor.Session.Execute(Line.In("transforms")[0].Script);
        new ModelTrainer(donor.Workspace with { Definitions = Line }).Train(new() { Learner = "ridge" });

        foreach (var applied in Enumerable.Range(1, Migrations.Count))
        {
            using var old = TestWarehouse.Empty(kind);
            new Deployer(old.Workspace with { Definitions = Line.Where(Migrations.Take(applied).Contains) }).Apply();
            var selects = Fill(old, donor);
            var before = selects.ConvertAll(select => old.Rows(select).Order().ToList());

            var today = TodayFrom(applied);
            var upgrade = new Deployer(old.Workspace with { Definitions = today }).Apply();

            Assert.Equal(Migrations.Count - applied, upgrade.Migrations.Count);
            Assert.Equal(Transformer.Transform.ParseAll(today.In("transforms")).Count, upgrade.Created.Count);
            foreach (var (select, rows) in selects.Zip(before))
            {
                // A new subject adds its own rule of freshness beside those that are there.
                var isRules = select.EndsWith("[meta].[freshness_rule]", StringComparison.Ordinal);
                var after = old.Rows(select).Where(row => !isRules || rows.Contains(row));
                Assert.True(rows.SequenceEqual(after.Order()), $"After migration {applied}: {select}");
            }

            if (selects.Exists(select => select.EndsWith("[ml].[current_model]", StringComparison.Ordinal)))
            {
                Assert.Equal(
                    ScoreOutcome.Scored,
                    Assert.Single(new ModelScorer(old.Workspace).Score([], onlyIfChanged: false)).Outcome
                );
                Assert.Equal(
                    ["16", "18"],
                    old.Rows("SELECT CAST(predicted + 0.5 AS int) FROM ml.prediction ORDER BY predicted_for")
                );
            }
        }
    }

    /// <summary>
    /// Gives rows to each empty table that today's warehouse still has, except the deployment's own. Returns a query
    /// for each, of the columns that it has now.
    /// </summary>
    private static List<string> Fill(TestWarehouse old, TestWarehouse donor)
    {
        var tables = old.Rows(
            """
            SELECT CONCAT(TABLE_SCHEMA, '.', TABLE_NAME) FROM INFORMATION_SCHEMA.TABLES
            WHERE TABLE_TYPE = 'BASE TABLE' AND TABLE_SCHEMA IN ('meta', 'staging', 'core', 'ml')
                AND TABLE_NAME NOT LIKE 'transform%'
                AND TABLE_NAME NOT IN ('migration', 'column_meaning', 'dictionary_version')
            """
        );
        var selects = new List<string>();
        foreach (var table in tables.Select(ObjectName.Parse).Where(table => donor.Session.Describe(table) is not null))
        {
            string[] columns = [.. old.Session.Describe(table).Select(column => column.Name)];
            var list = string.Join(", ", columns.Select(ObjectName.Quote));
            if (old.Rows($"SELECT TOP (1) 1 FROM {table.Quoted}").Length == 0)
            {
                var values = string.Join(", ", old.Session.Describe(table).Select(ValueFor));
                using var reader = donor.Session.Read($"SELECT TOP ({RowsInTable}) {values} FROM {table.Quoted}");
                var rows = reader
                    .Cast<System.Data.IDataRecord>()
                    .Select(row => Enumerable.Range(0, columns.Length).Select(row.GetValue).ToArray());
                old.Session.Insert(table.ToString(), columns, rows);
            }

            selects.Add($"SELECT {list} FROM {table.Quoted}");
        }

        return selects;
    }

    /// <summary>The taxis' staged rate code is text today, and was a number before.</summary>
    private static string ValueFor(Column column) =>
        column.Name == "rate_code" && column.Type.Kind == SqlKind.SmallInt
            ? "CAST(CAST(rate_code AS float) AS smallint)"
            : ObjectName.Quote(column.Name);
}
