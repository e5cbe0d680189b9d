using Warehouse.Loader.Scaffolding;
using Warehouse.Loader.Scaffolding.Forecasting;

namespace Warehouse.EndToEnd.Projects;

public sealed class EmbeddedSeriesGridTests() : SeriesGridTests(EngineKind.Embedded);

public sealed class ServerSeriesGridTests() : SeriesGridTests(EngineKind.Server);

/// <summary>Runs the views that `new` writes for a forecast, over just the tables that they read.</summary>
public abstract class SeriesGridTests(EngineKind kind) : IDisposable
{
    private readonly TestWarehouse warehouse = TestWarehouse.Empty(kind);

    [Fact]
    public void Days_WithGapsOverlapsAndAnEndedSeries_GiveOneRowPerStep()
    {
        Deploy(
            "day,shop,scale,price,visits\n2024-01-01,a,1.5,2,3\n2024-01-02,a,-2,2,3\n",
            new(Horizon: 2, "shop") { Known = ["price"] },
            target: "scale"
        );
        Insert(
            "load_id, line_number, day, shop, scale, price, visits",
            """
            (1, 1, '2024-01-01', N'a', -1.5, 2, 7), (1, 2, '2024-01-08', N'a', 4.5, 2, 7),
            (1, 3, '2024-01-20', N'a', 5, 2, 8), (2, 1, '2024-01-20', N'a', 6, 2, 9),
            (1, 4, '2024-01-21', N'a', 7, 2, 10), (2, 2, '2024-01-21', N'a', NULL, 2, NULL),
            (2, 3, '2024-01-22', N'a', NULL, 3, NULL),
            (1, 5, '2024-01-19', NULL, 10, 2, 1), (1, 6, '2024-01-19', NULL, 20, 2, 1),
            (1, 7, '2024-01-02', N'closed', 1, 2, 1)
            """
        );

        Assert.Equal(
            ["(none)|5|2|15", "a|23|2|16", "closed|1|0|1"],
            Rows(
                "SELECT shop, COUNT(*), SUM(is_coming), SUM(file_scale) FROM features.s_grid "
                    + "GROUP BY shop ORDER BY shop"
            )
        );
        Assert.Equal(
            ["2024-01-22|3|9|1.5|1", "2024-01-23|0|10|4|2"],
            Rows(
                """
                SELECT day, COALESCE(price, 0), visits_lag, four_week_mean, day_of_week
                FROM features.s WHERE shop = N'a' AND is_coming = 1 ORDER BY day
                """
            )
        );
        Assert.Equal(["2024-01-15"], Rows("SELECT day FROM features.s_grid WHERE is_holiday = 1"));
        Assert.Single(warehouse.Rows(Script("checks/s/s_repeated_steps.sql")));
        Assert.Empty(warehouse.Rows(Script("checks/s/s_long_gaps.sql")));

        const string lastComing = "SELECT MAX(day) FROM features.s WHERE is_coming = 1";
        warehouse.Session.Execute("INSERT INTO ml.forecast_scope VALUES ('2024-01-22', '2024-02-10');");
        Assert.Equal(["2024-02-09"], Rows(lastComing));
        warehouse.Session.Execute("UPDATE ml.forecast_scope SET oldest_origin = '2024-01-23';");
        Assert.Equal(["2024-01-23"], Rows(lastComing));
    }

    [Fact]
    public void Hours_GatheredFromMinutesOfLongAgo_AreAddedUp()
    {
        Deploy("at,units\n1850-03-04 10:00,1\n1850-03-04 10:30,2\n", new(Horizon: 1) { Step = "hour" }, "units");
        Insert(
            "load_id, line_number, at, units",
            "(1, 1, '1850-03-04 10:00', 1), (1, 2, '1850-03-04 10:59', 2), (1, 3, '1850-03-04 12:15', 4)"
        );

        Assert.Equal(
            ["1850-03-04 11:00:00|11|1|3|0", "1850-03-04 12:00:00|12|1|3|0", "1850-03-04 13:00:00|13|1|3.5|1"],
            Rows("SELECT at, hour_of_day, day_of_week, four_week_mean, is_coming FROM features.s ORDER BY at")
        );
    }

    [Fact]
    public void Weeks_ThatStartOnSunday_KeepTheirDay()
    {
        Deploy("starts,zone,units\n2023-12-31,7,1\n2024-01-07,7,2\n", new(Horizon: 2, "zone"), "units");
        Insert("load_id, line_number, starts, zone, units", "(1, 1, '2023-12-31', 7, 1), (1, 2, '2024-01-07', 7, 2)");

        Assert.Equal(
            ["7|2024-01-14|1|1", "7|2024-01-21|0|1.5"],
            Rows("SELECT zone, starts, holidays, four_week_mean FROM features.s ORDER BY starts")
        );
    }

    public void Dispose()
    {
        warehouse.Dispose();
        GC.SuppressFinalize(this);
    }

    private string[] Rows(string sql) => warehouse.Rows(sql);

    private string Script(string path) => File.ReadAllText(Path.Combine(warehouse.Folder, "project", path));

    private void Insert(string columns, string rows) =>
        warehouse.Session.Execute($"INSERT INTO core.s ({columns}) VALUES {rows};");

    private void Deploy(string sample, SeriesOptions series, string target)
    {
        var project = Path.Combine(warehouse.Folder, "project");
        var options = new ScaffoldOptions("s", warehouse.Write("s.csv", sample), project, target) { Series = series };
        Scaffolder.Write(options, [], TestContext.Current.CancellationToken);

        string[] schemas = ["staging", "core", "features", "meta", "ml"];
        string[] views = ["s_reading", "s_step", "s_span", "s_grid", "s_history", "s"];
        string[] scripts =
        [
            .. schemas.Select(schema => $"CREATE SCHEMA {schema};"),
            "CREATE TABLE core.holiday (holiday_on date, holiday_name nvarchar(100));",
            "INSERT INTO core.holiday VALUES ('2024-01-15', N'A holiday');",
            "CREATE TABLE meta.load_edition (load_id int, edition_number int);",
            "INSERT INTO meta.load_edition VALUES (1, 1), (2, 2);",
            "CREATE TABLE ml.forecast_scope (oldest_origin datetime2(0), needed_until datetime2(0));",
            .. Script("migrations/0001_s.sql")
                .Split(';')
                .Where(sql => sql.Contains("CREATE TABLE", StringComparison.Ordinal)),
            .. views.Select(view => Script($"transforms/s/features.{view}.sql")),
        ];
        foreach (var script in scripts)
        {
            warehouse.Session.Execute(script);
        }
    }
}
