using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Transformer;

/// <summary>Suggests the object that a user probably meant, even where its schema is wrong or left out.</summary>
internal static class ObjectSuggestion
{
    public static string For(string typed, IReadOnlyCollection<ObjectName> names) =>
        Suggestion.For(typed, names, name => name.ToString()) is { Length: > 0 } forWholeName
            ? forWholeName
            : Suggestion.For(ObjectName.Parse(typed).Name, names, name => name.Name);
}
