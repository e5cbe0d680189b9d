using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Scripts.Partitions;

/// <summary>Hands each query and change of a procedure to the analysis, leaving out its bookkeeping.</summary>
internal sealed class ProcedureStatements(QueryAnalysis queries) : TSqlFragmentVisitor
{
    public override void ExplicitVisit(SelectStatement node) => queries.RowsOf(node);

    public override void ExplicitVisit(InsertStatement node)
    {
        // The list of changed days rightly merges those of all loads.
        if (RecordedDays.IsRecord(node.InsertSpecification))
        {
            return;
        }

        queries.Define(node.WithCtesAndXmlNamespaces);
        if (node.InsertSpecification.InsertSource is SelectInsertSource source)
        {
            queries.RowsOf(source.Select, outer: null);
            return;
        }

        node.InsertSpecification.InsertSource.Accept(this);
    }

    public override void ExplicitVisit(UpdateStatement node)
    {
        queries.Define(node.WithCtesAndXmlNamespaces);
        queries.ReadChange(node.UpdateSpecification, node.UpdateSpecification.SetClauses);
    }

    public override void ExplicitVisit(DeleteStatement node)
    {
        queries.Define(node.WithCtesAndXmlNamespaces);
        queries.ReadChange(node.DeleteSpecification, []);
    }

    public override void ExplicitVisit(MergeStatement node) => queries.Note("a MERGE", node);

    public override void ExplicitVisit(ExecuteSpecification node) => queries.Note("an EXEC", node);

    // Outside a query, this only asks whether there is work to do, as long as it reads nothing but meta.
    public override void ExplicitVisit(ExistsPredicate node)
    {
        if (!node.All<NamedTableReference>().TrueForAll(table => table.SchemaObject.ToObjectName().IsIn("meta")))
        {
            node.AcceptChildren(this);
        }
    }

    public override void ExplicitVisit(ScalarSubquery node) => queries.ReadClauses([node], new(outer: null));

    public override void ExplicitVisit(FunctionCall node) => queries.ReadClauses([node], new(outer: null));
}
