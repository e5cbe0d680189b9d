using Warehouse.Database;
using Warehouse.Server.Data;

namespace Warehouse.EndToEnd.Serving;

/// <summary>The guard only parses, so nothing here is run.</summary>
public sealed class ReadOnlyGuardTests
{
    private const string OnlyReads = "may only read";

    [Theory]
    [InlineData("INSERT INTO core.t VALUES (1)", OnlyReads)]
    [InlineData("SELECT 1;\nUPDATE core.t SET a = 1", "line 2")]
    [InlineData("SELECT 1\nGO\nDELETE FROM core.t", OnlyReads)]
    [InlineData("WITH c AS (SELECT a FROM core.t) DELETE FROM c", OnlyReads)]
    [InlineData("MERGE core.t AS t USING core.s AS s ON 1 = 1 WHEN MATCHED THEN DELETE;", OnlyReads)]
    [InlineData("TRUNCATE TABLE core.t", OnlyReads)]
    [InlineData("DROP VIEW answers.loads", OnlyReads)]
    [InlineData("CREATE VIEW core.v AS SELECT 1 AS a", OnlyReads)]
    [InlineData("GRANT SELECT ON core.t TO public", OnlyReads)]
    [InlineData("SELECT 1 AS a INTO core.t", OnlyReads)]
    [InlineData("SELECT 1 AS a INTO #t UNION SELECT 2", OnlyReads)]
    [InlineData("DECLARE @t TABLE (a int)", OnlyReads)]
    [InlineData("DECLARE @c CURSOR; SET @c = CURSOR FOR SELECT 1", OnlyReads)]
    [InlineData("EXEC core.build", OnlyReads)]
    [InlineData("sp_who", OnlyReads)]
    [InlineData("EXEC ('SELECT 1')", OnlyReads)]
    [InlineData("BEGIN TRANSACTION", OnlyReads)]
    [InlineData("COMMIT", OnlyReads)]
    [InlineData("USE master", OnlyReads)]
    [InlineData("WAITFOR DELAY '00:01'", OnlyReads)]
    [InlineData("WHILE 1 = 1 SELECT 1", OnlyReads)]
    [InlineData("again: SELECT 1; GOTO again", OnlyReads)]
    [InlineData("SET TRANSACTION ISOLATION LEVEL SERIALIZABLE", OnlyReads)]
    [InlineData("SET LOCK_TIMEOUT 1", OnlyReads)]
    [InlineData("SELECT NEXT VALUE FOR core.s", OnlyReads)]
    [InlineData("SELECT * FROM core.t WITH (TABLOCKX)", OnlyReads)]
    [InlineData("SELECT * FROM core.t HOLDLOCK", OnlyReads)]
    [InlineData("SELECT * FROM core.t (UPDLOCK)", OnlyReads)]
    [InlineData("SELECT * FROM core.t OPTION (TABLE HINT (core.t, XLOCK))", OnlyReads)]
    [InlineData("SELECT * FROM OPENROWSET(BULK 'x.csv', SINGLE_CLOB) AS f", OnlyReads)]
    [InlineData("SELECT * FROM OPENQUERY(other, 'SELECT 1')", OnlyReads)]
    [InlineData("SELECT * FROM OPENDATASOURCE('a', 'b').d.dbo.t", OnlyReads)]
    [InlineData("SELECT * FROM ::fn_trace_gettable('x.trc', 1)", OnlyReads)]
    [InlineData("BULK INSERT core.t FROM 'x.csv'", OnlyReads)]
    [InlineData("BACKUP DATABASE w TO DISK = 'x.bak'", OnlyReads)]
    [InlineData("SELECT CAST('x' AS regclass)", OnlyReads)]
    [InlineData("SELECT * FROM other.dbo.t", "only this database")]
    [InlineData("SELECT * FROM other..t", "only this database")]
    [InlineData("SELECT * FROM linked.other.dbo.t", "only this database")]
    [InlineData("SELECT other.dbo.f(1)", "only this database")]
    [InlineData("SELECT * FROM #t", "no files or temporary tables")]
    [InlineData("SELECT * FROM [x.csv]", "no files")]
    [InlineData("SELECT * FROM \"/data/x\"", "no files")]
    [InlineData("WITH [x.csv] AS (SELECT 1 AS a) SELECT 1; SELECT * FROM [x.csv]", "no files")]
    [InlineData("SELECT * FROM read_csv('x.csv')", "table functions are")]
    [InlineData("SELECT * FROM sys.fn_get_audit_file('x', DEFAULT, DEFAULT)", "system's objects")]
    [InlineData("SELECT * FROM sys.sql_logins", "system's objects")]
    [InlineData("SELECT pg_catalog.pg_read_file('x')", "system's objects")]
    [InlineData("SELECT 1 ORDER BY (SELECT MAX(getenv('HOME')))", "getenv is not among")]
    [InlineData("SELECT SUM(1) OVER (ORDER BY pg_sleep(1))", "pg_sleep is not among")]
    [InlineData("SELECT STRING_AGG('a', ',') WITHIN GROUP (ORDER BY pg_sleep(1))", "pg_sleep is not among")]
    [InlineData("SELECT JSON_OBJECT('a': pg_sleep(1))", "pg_sleep is not among")]
    [InlineData("SELECT TOP (pg_sleep(1)) 1", "pg_sleep is not among")]
    [InlineData("SELECT * FROM OPENJSON(pg_read_file('x'))", "pg_read_file is not among")]
    [InlineData("SELECT * FROM STRING_SPLIT(pg_read_file('x'), ',')", "pg_read_file is not among")]
    [InlineData("DECLARE @a int = pg_sleep(1)", "pg_sleep is not among")]
    [InlineData("SELECT REPLICATE(CAST('x' AS varchar(max)), 2000000000)", "REPLICATE takes")]
    [InlineData("SELECT REPLACE(a, 'x', a) FROM core.t", "REPLACE takes")]
    [InlineData("SELECT REPLACE(REPLACE('x', 'x', 'xxxxxxxxxxx'), 'x', 'xxxxxxxxxx')", "REPLACE takes")]
    [InlineData("SELECT * FROM GENERATE_SERIES(0, 1000000)", "at most 1,000,000")]
    [InlineData("SELECT * FROM GENERATE_SERIES(1, POWER(2, 30))", "whole numbers in digits")]
    [InlineData("SELECT 1 -- a\rDELETE FROM core.t", "carriage return")]
    [InlineData("COPY core.t TO 'x.csv'", "Incorrect syntax")]
    [InlineData(" ", "is empty")]
    public void Check_AnythingButReadingTheWarehouse_IsRefusedWithItsReason(string sql, string reason)
    {
        var refusal = Assert.Throws<UsageException>(() => ReadOnlyGuard.Check(sql));

        Assert.Contains(reason, refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("SELECT 'DROP TABLE core.t' AS [delete] -- EXEC x\r\n/* INSERT */")]
    [InlineData("SET NOCOUNT ON; SET DATEFIRST 1; DECLARE @a sysname = 'a'; SET @a += 'b'; SELECT @a")]
    [InlineData("WITH n AS (SELECT 1 AS i UNION ALL SELECT i + 1 FROM n) SELECT i FROM n OPTION (MAXRECURSION 9)")]
    [InlineData("SELECT * FROM sys.tables CROSS JOIN INFORMATION_SCHEMA.COLUMNS FOR JSON PATH, ROOT('a')")]
    [InlineData("SELECT core.f(1) FROM core.g(2) CROSS APPLY GENERATE_SERIES(-5, 5) AS s")]
    [InlineData("SELECT * FROM core.t PIVOT (SUM(a) FOR b IN ([x], [y])) AS p")]
    [InlineData("SELECT REPLICATE('#', a), REPLACE(b, '&', '&amp;'), TRIM(LEADING 'x' FROM b) FROM core.t")]
    public void Check_AQuery_IsAllowed(string sql) => Assert.Null(Record.Exception(() => ReadOnlyGuard.Check(sql)));

    [Fact]
    public void Check_TheQueryOfEveryCheck_IsAllowed()
    {
        var checks = Warehouse.Database.DefinitionFiles.Definitions.BuiltIn.In("checks").ToList();

        Assert.NotEmpty(checks);
        Assert.All(checks, check => ReadOnlyGuard.Check(check.Text));
    }
}
