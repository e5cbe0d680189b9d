using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Transformer.Deploying.Settings;

/// <summary>Words the error for a settings file that has no table, with the migration that would make one.</summary>
internal static class MissingTable
{
    private static readonly SqlType[] Candidates =
    [
        SqlType.Int,
        new(SqlKind.Decimal, Size: 18, Scale: 6),
        SqlType.Date,
        new(SqlKind.NVarChar, Size: 200),
    ];

    public static WarehouseException Error(DefinitionFile file, ObjectName table, IEnumerable<ObjectName> known)
    {
        var csv = new SettingsCsv(file);
        var columns = csv.Names.Select((name, index) => $"{ObjectName.Quote(name)} {TypeOf(csv, index)} NULL");
        var suggestion = Suggestion.For(table.ToString(), known.Select(name => name.ToString()));
        return new(
            $"{file.Path} is for the table {table}, which no migration creates.{suggestion} "
                + "To create it, add a file to the project's migrations/ with: "
                + $"CREATE TABLE {table.Quoted} ({string.Join(", ", columns)});"
        );
    }

    private static SqlType TypeOf(SettingsCsv csv, int column)
    {
        var cells = csv.Lines.Select(line => line.Cells[column]).OfType<string>().DefaultIfEmpty("").ToList();
        return Candidates.FirstOrDefault(
            type => cells.TrueForAll(cell => SettingValues.Parse(cell, type, csv.HasDecimalCommas) is not null),
            new SqlType(SqlKind.NVarChar, SqlType.Max)
        );
    }
}
