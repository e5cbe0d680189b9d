using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;

namespace Warehouse.Transformer.Deploying.Settings;

/// <summary>A settings file's rows, checked against their table, and the script that stores them.</summary>
internal sealed class SettingsTable
{
    /// <summary>The most rows that SQL Server takes in one VALUES list.</summary>
    private const int RowsPerInsert = 1000;

    private readonly ObjectName name;
    private readonly SettingsCsv csv;
    private readonly List<DeclaredColumn> listed;
    private readonly List<DeclaredColumn> written;
    private readonly List<string[]> rows = [];

    /// <param name="defaultRows">A built-in table's first rows. The file's lines are laid over them by key.</param>
    public SettingsTable(
        ObjectName name,
        IReadOnlyList<DeclaredColumn> columns,
        IEnumerable<Dictionary<string, string?>> defaultRows,
        SettingsCsv csv
    )
    {
        this.name = name;
        this.csv = csv;
        listed = [.. csv.Names.Select(header => FindColumn(columns, header))];
        written = [.. columns.Where(column => listed.Contains(column) || !column.FillsItself)];
        CheckHeader();

        var defaults = new Dictionary<string, string[]>(StringComparer.OrdinalIgnoreCase);
        foreach (var row in defaultRows.Select(LiteralsOf))
        {
            defaults[KeyOf(row)] = row;
        }

        var linesOfKeys = new Dictionary<string, long>(StringComparer.OrdinalIgnoreCase);
        foreach (var line in csv.Lines)
        {
            var given = LiteralsOf(line);
            var key = KeyOf(given);
            if (key.Length > 0 && linesOfKeys.TryGetValue(key, out var earlier))
            {
                throw csv.Mistake(line.Number, $"it has the same key as line {earlier}. Keep one of them.");
            }

            linesOfKeys[key] = line.Number;
            rows.Add(Completed(line, given, defaults.GetValueOrDefault(key)));
            defaults.Remove(key);
        }

        rows.AddRange(defaults.Values);
    }

    private string ColumnList => string.Join(", ", written.Select(column => ObjectName.Quote(column.Name)));

    /// <summary>Whether the table already holds these rows, in any order.</summary>
    public bool IsStoredIn(ISession session)
    {
        var stored = new List<string>();
        using var reader = session.Read(new(name.ToString(), $"SELECT {ColumnList} FROM {name.Quoted};"));
        while (reader.Read())
        {
            var values = written.Select((column, i) => SettingLiterals.Of(reader.GetValue(i), column.Column.Type));
            stored.Add(RowText(values));
        }

        return stored.Order(StringComparer.Ordinal).SequenceEqual(rows.Select(RowText).Order(StringComparer.Ordinal));
    }

    public SqlScript Script()
    {
        var inserts = rows.Select(RowText)
            .Chunk(RowsPerInsert)
            .Select(chunk => $"INSERT INTO {name.Quoted} ({ColumnList}) VALUES\n    {string.Join(",\n    ", chunk)};");
        if (listed.Exists(column => column.IsIdentity))
        {
            inserts = [$"SET IDENTITY_INSERT {name.Quoted} ON;", .. inserts, $"SET IDENTITY_INSERT {name.Quoted} OFF;"];
        }

        return new(name.ToString(), string.Join('\n', inserts.Prepend($"DELETE FROM {name.Quoted};")));
    }

    private static string RowText(IEnumerable<string> literals) => $"({string.Join(", ", literals)})";

    private DeclaredColumn FindColumn(IReadOnlyList<DeclaredColumn> columns, string header)
    {
        var settable = columns.Where(column => !column.IsComputed).ToList();
        var names = settable.ConvertAll(column => column.Name);
        return settable.Find(column => column.Name.Is(header))
            ?? throw csv.Mistake(
                csv.HeaderLine,
                $"{name} has no column {header.Quoted()} to set. Its columns are {string.Join(", ", names)}."
                    + Suggestion.For(header, names)
            );
    }

    private void CheckHeader()
    {
        if (listed.GroupBy(column => column.Name).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw csv.Mistake(csv.HeaderLine, $"the column {repeated.Key} is given twice.");
        }

        if (written.Except(listed).FirstOrDefault(column => column.IsInKey) is { } missing)
        {
            throw csv.Mistake(csv.HeaderLine, $"the column {missing.Name} is missing. It is in the key of {name}.");
        }
    }

    /// <summary>Empty where the table has no key, or the database makes up a part of it.</summary>
    private string KeyOf(string[] row) => string.Join(", ", row.Where((_, index) => written[index].IsInKey));

    private string[] LiteralsOf(Dictionary<string, string?> defaultRow) =>
        [
            .. written.Select(column =>
                LiteralOf(defaultRow.GetValueOrDefault(column.Name), column.Column.Type) ?? SettingLiterals.Null
            ),
        ];

    private string[] LiteralsOf(SettingsLine line)
    {
        var literals = new List<string>();
        foreach (var column in written)
        {
            var position = listed.IndexOf(column);
            var cell = position < 0 ? null : line.Cells[position];
            var type = column.Column.Type;
            literals.Add(
                LiteralOf(cell, type)
                    ?? throw csv.Mistake(
                        line.Number,
                        $"{column.Name} takes {SettingValues.Expected(type)}, not {cell?.Quoted()}."
                    )
            );
        }

        return [.. literals];
    }

    /// <summary>Null where the cell does not fit the type.</summary>
    private string? LiteralOf(string? cell, SqlType type)
    {
        if (cell is null || (cell.Length == 0 && !type.IsText))
        {
            return SettingLiterals.Null;
        }

        return SettingValues.Parse(cell, type, csv.HasDecimalCommas) is { } value
            ? SettingLiterals.Of(value, type)
            : null;
    }

    /// <summary>The line's values, with those of its default row in the columns that the file leaves out.</summary>
    private string[] Completed(SettingsLine line, string[] given, string[]? defaultRow)
    {
        var row = new string[written.Count];
        foreach (var (index, column) in written.Index())
        {
            var takesDefault = defaultRow is not null && (column.IsInKey || !listed.Contains(column));
            row[index] = takesDefault ? defaultRow![index] : given[index];
            if (row[index] == SettingLiterals.Null && !column.Column.IsNullable)
            {
                throw csv.Mistake(line.Number, $"{column.Name} needs a value{HintForNewRow(defaultRow)}.");
            }
        }

        return row;
    }

    private string HintForNewRow(string[]? defaultRow) =>
        defaultRow is null && written.Count > listed.Count ? $", as this line adds a row to {name}" : "";
}
