using System.Data.Common;
using Warehouse.Database.Embedded.Interpreting;
using Warehouse.Database.Relay;
using Warehouse.Database.SqlServer;
using Warehouse.Dialect;

namespace Warehouse.Database;

/// <summary>The names and T-SQL types of the columns of a reader's current result, on either engine.</summary>
internal static class ResultColumns
{
    /// <summary>A column with no name, or a repeated one, gets its number, so that it overwrites no other.</summary>
    public static List<Column> Of(DbDataReader reader)
    {
        var columns = reader switch
        {
            ScriptReader embedded => embedded.Columns,
            RelayReader relayed => relayed.Columns,
            _ => ServerColumns.Of(reader),
        };
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var named = new List<Column>();
        foreach (var column in columns)
        {
            var number = named.Count + 1;
            var name = column.Name.Length == 0 ? $"column{number}" : column.Name;
            while (taken.Contains(name))
            {
                name += $"_{number}";
            }

            taken.Add(name);
            named.Add(column with { Name = name });
        }

        return named;
    }
}
