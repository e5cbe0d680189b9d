using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Scripts;

/// <summary>Refuses a migration that would end the tool's transaction and carry on outside it.</summary>
internal static class TransactionEndings
{
    /// <summary>A nested transaction is harmless, and so is a ROLLBACK that an error follows.</summary>
    public static void Refuse(SqlScript migration)
    {
        var statements = new Statements();
        ScriptParser.Parse(migration).Accept(statements);
        if (statements.UnpairedCommit is { } commit)
        {
            throw Refusal(commit, "This COMMIT has no BEGIN TRANSACTION.");
        }

        if (statements.SilentRollback is { } rollback)
        {
            throw Refusal(rollback, "This ROLLBACK has no THROW after it.");
        }

        DialectException Refusal(TSqlStatement statement, string fault) =>
            new(
                migration.File,
                statement.StartLine,
                $"{fault} The tool runs a migration in a transaction, and ends that itself. Remove the statement."
            );
    }

    /// <summary>Goes by the order of the text, and leaves out the bodies of procedures and triggers.</summary>
    private sealed class Statements : TSqlFragmentVisitor
    {
        private bool hasBegun;
        private bool hasSavepoint;

        public TSqlStatement? UnpairedCommit { get; private set; }

        public TSqlStatement? SilentRollback { get; private set; }

        public override void ExplicitVisit(CreateProcedureStatement node) { }

        public override void ExplicitVisit(CreateTriggerStatement node) { }

        public override void Visit(BeginTransactionStatement node) => hasBegun = true;

        public override void Visit(SaveTransactionStatement node) => hasSavepoint = true;

        public override void Visit(ThrowStatement node) => SilentRollback = null;

        public override void Visit(RaiseErrorStatement node) => SilentRollback = null;

        public override void Visit(CommitTransactionStatement node)
        {
            if (!hasBegun)
            {
                UnpairedCommit ??= node;
            }
        }

        public override void Visit(RollbackTransactionStatement node)
        {
            if (node.Name is null || !hasSavepoint)
            {
                SilentRollback ??= node;
            }
        }
    }
}
