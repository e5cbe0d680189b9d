using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Report.Pages;

/// <summary>The columns of a view that a page's file names. Every name in a query is first found here.</summary>
/// <param name="key">Where in the file the view is named, for messages.</param>
internal sealed class ViewColumns(DefinitionFile file, string key, string view, IReadOnlyList<Column> columns)
{
    public ObjectName Name { get; } = ObjectName.Parse(view);

    public IReadOnlyList<Column> All => columns;

    public Column? FindOrNull(string name) =>
        columns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public Column? FindOrNull(FilterDefinition filter) =>
        filter.OtherNames.Prepend(filter.Column).Select(FindOrNull).FirstOrDefault(column => column is not null);

    public Column Find(string name)
    {
        if (FindOrNull(name) is { } found)
        {
            return found;
        }

        var names = columns.Select(column => column.Name).ToList();
        throw Mistake(
            $"{view} has no column '{name}'. It has {string.Join(", ", names)}.{Suggestion.For(name, names)}"
        );
    }

    public string Quoted(string name) => ObjectName.Quote(Find(name).Name);

    public WarehouseException Mistake(string expected) => file.Mistake(key, expected);

    /// <summary>An error in the query then names the page's file.</summary>
    public SqlScript Script(string text) => new(file.Path, text);
}
