using Warehouse.Dialect;

namespace Warehouse.Transformer.StoredViews;

/// <summary>The names of the three objects in the schema work that stand behind a stored view.</summary>
/// <param name="Stem">The view's schema and name, as in <c>answers_sales</c>.</param>
internal sealed record StoredNames(string Stem)
{
    private const string Schema = "work";
    private const string ProcedurePrefix = "store_";

    /// <summary>The view that holds the user's SELECT.</summary>
    public ObjectName Query => new(Schema, $"{Stem}_query");

    public ObjectName Table => new(Schema, $"{Stem}_stored");

    public ObjectName Procedure => new(Schema, ProcedurePrefix + Stem);

    public static StoredNames OfView(ObjectName view) => new($"{view.Schema}_{view.Name}");

    /// <summary>Null unless the transform is the procedure of a stored view. It needs no file.</summary>
    public static StoredNames? OfProcedure(Transform transform)
    {
        if (!transform.Name.IsIn(Schema) || !transform.Name.Name.StartsWith(ProcedurePrefix, StringComparison.Ordinal))
        {
            return null;
        }

        var names = new StoredNames(transform.Name.Name[ProcedurePrefix.Length..]);
        return transform.Writes.Contains(names.Table) && transform.Reads.Contains(names.Query) ? names : null;
    }
}
