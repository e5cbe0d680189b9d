using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Database.SqlServer;
using Warehouse.Dialect;
using Warehouse.Loader.Scaffolding;
using Warehouse.Transformer.Deploying;

namespace Warehouse.Database.Tests;

/// <summary>What the scripts must say for SQL Server's sake, although no result on another engine shows it.</summary>
public sealed class ServerScriptTests
{
    [Fact]
    public void Arithmetic_AllOfDb_GuardsItsOwnOperands()
    {
        var files = Definitions.BuiltIn.In("transforms").Concat(Definitions.BuiltIn.In("checks"));

        var unguarded = files.SelectMany(file => Unguarded(file.Script).Select(text => $"{file.Path}: {text}"));

        Assert.False(unguarded.Any(), string.Join('\n', unguarded));
    }

    [Fact]
    public void Arithmetic_GuardedOnlyByAWhere_IsFound() =>
        Assert.Equal(["b", "c"], Unguarded("SELECT a / b, LOG(c), a / NULLIF(d, 0) FROM t WHERE b > 0 AND c > 0;"));

    [Theory]
    [InlineData("INSERT INTO core.a (n) SELECT 1;", "INSERT INTO core.a WITH (TABLOCK) (n) SELECT 1;")]
    [InlineData(
        "CREATE PROCEDURE core.p AS INSERT [core].[a] SELECT 1; INSERT core.b SELECT 2;",
        "CREATE PROCEDURE core.p AS INSERT [core].[a] WITH (TABLOCK) SELECT 1; INSERT core.b WITH (TABLOCK) SELECT 2;"
    )]
    public void TableLocks_ASelectIntoCore_IsHinted(string sql, string hinted) =>
        Assert.Equal(hinted, TableLocks.AddTo(sql).Text);

    [Theory]
    [InlineData("INSERT INTO core.a (n) VALUES (1);")]
    [InlineData("INSERT INTO core.a WITH (ROWLOCK) (n) SELECT 1;")]
    [InlineData("INSERT INTO meta.a (n) SELECT 1; INSERT INTO #a (n) SELECT 1;")]
    public void TableLocks_AnyOtherInsert_IsLeftAlone(string sql) => Assert.Equal(sql, TableLocks.AddTo(sql).Text);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void DeploymentScript_ItsCommand_HasNoFlagThatTheGoSqlcmdRejects(bool isFabric)
    {
        SqlScript[] transaction = ["SELECT 1;"];

        var lines = DeploymentScript.Write([transaction], isFabric).Split('\n');

        var command = Assert.Single(lines, line => line.Contains("sqlcmd -S", StringComparison.Ordinal));
        Assert.EndsWith("-b -x -i FILE", command, StringComparison.Ordinal);
    }

    [Fact]
    public void NewSubject_BothTables_AreColumnstores()
    {
        using var scratch = TestWarehouse.Empty(EngineKind.Embedded);
        var project = Path.Combine(scratch.Folder, "project");
        var sample = scratch.Write("sales.csv", "day,units\n2024-01-01,1\n");

        Scaffolder.Write(new("sales", sample, project, null), [], TestContext.Current.CancellationToken);

        var migration = File.ReadAllText(Assert.Single(Directory.GetFiles(Path.Combine(project, "migrations"))));
        var statements = ScriptParser.Parse(migration).Batches.SelectMany(batch => batch.Statements);
        var indexes = statements.OfType<CreateColumnStoreIndexStatement>().Where(index => index.Clustered == true);
        Assert.Equal(["staging.sales", "core.sales"], indexes.Select(index => index.OnName.Text()));
    }

    private static List<string> Unguarded(SqlScript script)
    {
        var operands = new UnguardedOperands();
        ScriptParser.Parse(script).Accept(operands);
        return operands.Found;
    }

    /// <summary>
    /// Finds the divisors and the arguments of LOG that only a filter could keep from zero. SQL Server may compute a
    /// value before it filters the row.
    /// </summary>
    private sealed class UnguardedOperands : TSqlFragmentVisitor
    {
        // The views that use these compute them so that they are above zero in every row.
        private static readonly string[] PositiveColumns = ["expected", "probability"];

        public List<string> Found { get; } = [];

        public override void Visit(BinaryExpression node)
        {
            if (node.BinaryExpressionType is BinaryExpressionType.Divide or BinaryExpressionType.Modulo)
            {
                Check(node.SecondExpression);
            }
        }

        public override void Visit(FunctionCall node)
        {
            if (node.FunctionName.Value is "LOG" or "LOG10")
            {
                Check(node.Parameters[0]);
            }
        }

        private static bool IsSafe(ScalarExpression operand) =>
            operand switch
            {
                Literal or VariableReference or NullIfExpression or CaseExpression => true,
                ParenthesisExpression inner => IsSafe(inner.Expression),
                CastCall cast => IsSafe(cast.Parameter),
                BinaryExpression { BinaryExpressionType: BinaryExpressionType.Add, SecondExpression: Literal } => true,
                BinaryExpression pair => IsSafe(pair.FirstExpression) && IsSafe(pair.SecondExpression),
                ColumnReferenceExpression column => PositiveColumns.Contains(column.Text()),
                FunctionCall { FunctionName.Value: "SUM", Parameters: [var summed] } => IsSafe(summed),
                FunctionCall call => call.Text() is "PI()" or "COUNT_BIG(*)",
                ScalarSubquery
                {
                    QueryExpression: QuerySpecification { SelectElements: [SelectScalarExpression only] }
                } => IsSafe(only.Expression),
                _ => false,
            };

        private void Check(ScalarExpression operand)
        {
            if (!IsSafe(operand))
            {
                Found.Add(operand.Text());
            }
        }
    }
}
