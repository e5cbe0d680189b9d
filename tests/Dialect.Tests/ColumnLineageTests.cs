using Warehouse.Dialect.Lineage;

namespace Warehouse.Dialect.Tests;

/// <summary>An expectation reads <c>x = t.a</c> for a pass-through, and else <c>x ~ t.a t.b</c>.</summary>
public sealed class ColumnLineageTests
{
    private const string Tables = """
        CREATE TABLE s.t (a int, b int, at date);
        CREATE TABLE s.u (a int, c int);
        CREATE TABLE s.result (x int, y int);
        """;

    [Theory]
    [InlineData("SELECT (a) AS x, a + b AS y, 1 AS z FROM s.t", "x = t.a; y ~ t.a t.b; z ~")]
    [InlineData("SELECT u.*, b FROM s.t JOIN s.u ON u.a = t.a", "a = u.a; c = u.c; b = t.b")]
    [InlineData("WITH t (x) AS (SELECT c FROM s.u) SELECT * FROM t", "x = u.c")]
    [InlineData("SELECT x FROM (SELECT -a FROM s.t) AS d (x)", "x ~ t.a")]
    [InlineData("SELECT a FROM s.t UNION ALL SELECT c FROM s.u", "a = t.a u.c")]
    [InlineData("SELECT a FROM s.t EXCEPT SELECT c FROM s.u", "a = t.a")]
    [InlineData("SELECT x FROM s.t CROSS APPLY (VALUES (a), (b)) AS v (x)", "x = t.a t.b")]
    [InlineData("SELECT o.x FROM s.t OUTER APPLY (SELECT a + b AS x FROM s.u) AS o", "x ~ t.b u.a")]
    [InlineData("SELECT (SELECT MAX(c) FROM s.u WHERE u.a = t.a) AS x FROM s.t", "x ~ u.c")]
    [InlineData("SELECT DATEADD(day, a, at) AS x, COUNT(*) OVER (ORDER BY b) AS y FROM s.t", "x ~ t.a t.at; y ~ t.b")]
    [InlineData("SELECT value FROM s.t CROSS APPLY STRING_SPLIT(b, ',')", "value ~ t.b")]
    [InlineData("SELECT * FROM s.t PIVOT (SUM(a) FOR b IN ([1])) AS p", "at = t.at; 1 ~ t.a t.b")]
    [InlineData("SELECT at, v FROM s.t UNPIVOT (v FOR k IN (a, b)) AS p", "at = t.at; v ~ t.a t.b")]
    [InlineData(
        "WITH r AS (SELECT a AS x, b AS y FROM s.t UNION ALL SELECT y, c FROM r, s.u) SELECT x FROM r",
        "x = t.a t.b u.c"
    )]
    [InlineData("SELECT absent FROM s.t", "absent ~ ?absent")]
    public void Read_AView_TracesEachColumn(string select, string expected) =>
        Assert.Equal(expected, Trace($"CREATE VIEW s.v AS {select}", "s.v"));

    [Theory]
    [InlineData("INSERT INTO s.result (y, x) SELECT a, b * 2 FROM s.t", "x ~ t.b; y = t.a")]
    [InlineData("SELECT a, b INTO #w FROM s.t; INSERT INTO s.result SELECT * FROM #w", "x = t.a; y = t.b")]
    [InlineData(
        "DECLARE @w TABLE (n int); INSERT INTO @w SELECT a FROM s.t; UPDATE w SET n = c FROM @w AS w, s.u; "
            + "INSERT INTO s.result (x) SELECT n FROM @w",
        "x = t.a u.c; y ~"
    )]
    [InlineData("DECLARE @n int = (SELECT MAX(a) FROM s.t); UPDATE s.result SET x = @n", "x ~ t.a; y ~")]
    [InlineData(
        "MERGE s.result AS r USING s.u ON r.x = a WHEN MATCHED THEN UPDATE SET y = r.y + c "
            + "WHEN NOT MATCHED THEN INSERT (x) VALUES (a);",
        "x = u.a; y ~ result.y u.c"
    )]
    public void Read_AProcedure_TracesWhatItWrites(string body, string expected) =>
        Assert.Equal(expected, Trace($"CREATE PROCEDURE s.p AS {body}", "s.result"));

    [Fact]
    public void Read_AMigration_FollowsItsColumnsButNotItsRows() =>
        Assert.Equal(
            "day ~; d ~",
            Trace(
                """
                ALTER TABLE s.t ADD d int;
                ALTER TABLE s.t DROP COLUMN a, b;
                EXEC sp_rename 's.t.at', 'day', 'COLUMN';
                EXEC sp_rename 's.t', 'renamed';
                INSERT INTO s.renamed (d) SELECT c FROM s.u;
                """,
                "s.renamed"
            )
        );

    private static string Trace(string script, string name)
    {
        var lineage = new ColumnLineage();
        lineage.Read(Tables);
        lineage.Read(script);
        return string.Join("; ", lineage.ColumnsOf(ObjectName.Parse(name)).Select(Describe));
    }

    private static string Describe(TracedColumn column)
    {
        var sources = column.Sources.Select(source => $"{source.Owner.Name}.{source.Name}").Order();
        var unresolved = column.Unresolved.Select(name => "?" + name);
        return string.Join(' ', [column.Name, column.IsPassThrough ? "=" : "~", .. sources, .. unresolved]);
    }
}
