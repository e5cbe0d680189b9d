using System.Text.RegularExpressions;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;

namespace Warehouse.Transformer.StoredViews;

/// <summary>
/// A view whose opening comment asks that its rows be kept in a table. Its file stands for three transforms: a view
/// of the SELECT, a procedure that copies that view into the table, and a view of the table under the user's name.
/// </summary>
/// <param name="DayColumn">Null for a view that is stored whole.</param>
internal sealed partial record StoredView(DefinitionFile File, ObjectName Name, string? DayColumn)
{
    public StoredNames Names => StoredNames.OfView(Name);

    /// <summary>Null for a file that does not ask to be stored.</summary>
    public static StoredView? Of(DefinitionFile file)
    {
        var lines = file.OpeningComment.Where(line => Label().IsMatch(line)).ToList();
        if (lines.Count == 0)
        {
            return null;
        }

        var place = PlaceOf(file, lines[^1]);
        if (lines is not [var only] || Header().Match(only) is not { Success: true } header)
        {
            throw new WarehouseException(
                $"{place}: the opening comment takes one line `-- Stored: whole` or `-- Stored: by day COLUMN`."
            );
        }

        if (ScriptOutline.Of(file.Script).Creates is not { Kind: ModuleKind.View } view)
        {
            throw new WarehouseException($"{place}: only a file with one CREATE VIEW can be stored.");
        }

        var column = header.Groups["column"] is { Success: true } named ? named.Value : null;
        if (column is not null && !ViewScript.MayHaveColumn(file.Script, column))
        {
            throw new WarehouseException($"{place}: {view.Name} has no column {column}. Name one that holds its day.");
        }

        return new(file, view.Name, column);
    }

    /// <summary>The scripts of its three transforms. Each keeps the path of the user's file, for errors.</summary>
    public IReadOnlyList<DefinitionFile> Expand() =>
        [
            File with
            {
                Text = ViewScript.Renamed(File.Script, Names.Query).Text,
            },
            Generated($"CREATE PROCEDURE {Names.Procedure.Quoted} AS BEGIN {ProcedureBody()} END;"),
            Generated($"CREATE VIEW {Name.Quoted} AS SELECT * FROM {Names.Table.Quoted};"),
        ];

    /// <summary>
    /// Makes the table anew with the SELECT's columns. It is filled at once, so that no reader finds it empty before
    /// the next transform. The join keeps an identity column from passing that property on.
    /// </summary>
    public IReadOnlyList<SqlScript> TableScripts() =>
        [
            Generated($"DROP TABLE IF EXISTS {Names.Table.Quoted};").Script,
            Generated(
                $"SELECT fresh.* INTO {Names.Table.Quoted} FROM {Names.Query.Quoted} AS fresh "
                    + "CROSS JOIN (SELECT 1 AS one) AS one_row;"
            ).Script,
        ];

    private static string PlaceOf(DefinitionFile file, string commentLine)
    {
        var linesBefore = file.Text.AsSpan(0, file.Text.IndexOf(commentLine, StringComparison.Ordinal)).Count('\n');
        return FormattableString.Invariant($"{file.Path}, line {linesBefore + 1}");
    }

    [GeneratedRegex(@"^Stored\s*:", RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    [GeneratedRegex(
        @"^Stored\s*:\s*(whole|by\s+day\s+(\[(?<column>[^\]]+)\]|(?<column>\w+)))\.?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Header();

    /// <summary>The runner empties the table when it rebuilds, so an empty table is filled whole.</summary>
    private string ProcedureBody()
    {
        var table = Names.Table.Quoted;
        var fill = $"INSERT INTO {table} SELECT * FROM {Names.Query.Quoted}";
        if (DayColumn is null)
        {
            return $"DELETE FROM {table}; {fill};";
        }

        var column = ObjectName.Quote(DayColumn);
        var isChanged = $"CAST({column} AS date) IN (SELECT calendar_on FROM meta.changed_day)";

        // The range lets an engine skip the other days before it groups them.
        return $"""
            DECLARE @first_on date = (SELECT MIN(calendar_on) FROM meta.changed_day);
            DECLARE @last_on date = (SELECT MAX(calendar_on) FROM meta.changed_day);
            IF EXISTS (SELECT 1 FROM {table})
            BEGIN
            DELETE FROM {table} WHERE {isChanged};
            DELETE FROM {table} WHERE {column} IS NULL;
            {fill} WHERE CAST({column} AS date) BETWEEN @first_on AND @last_on AND {isChanged};
            {fill} WHERE {column} IS NULL;
            END
            ELSE
            BEGIN
            {fill};
            END;
            """;
    }

    /// <summary>Puts the text on the line of the user's CREATE VIEW, so that an error names that line.</summary>
    private DefinitionFile Generated(string text)
    {
        var linesBefore = new string('\n', ViewScript.FirstLine(File.Script) - 1);
        return File with { Text = linesBefore + text.ReplaceLineEndings(" ") };
    }
}
