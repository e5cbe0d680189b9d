namespace Warehouse.Loader.Scaffolding;

/// <summary>Breaks the comments and column lists of generated SQL into lines, however long their names are.</summary>
internal static class SqlLayout
{
    private const int Width = 120;

    /// <summary>One item a line. The caller has already indented the first line.</summary>
    public static string OnePerLine(IEnumerable<string> items, int indent = 4) =>
        string.Join(",\n" + new string(' ', indent), items);

    /// <summary>A select list of columns whose expressions may take several lines.</summary>
    public static string Computed(IEnumerable<ComputedColumn> columns, int indent)
    {
        var newLine = "\n" + new string(' ', indent);
        var items = columns.Select(column => Aliased(column.Sql.ReplaceLineEndings(newLine), column.Name, indent));
        return OnePerLine(items, indent);
    }

    /// <summary>As many names on a line as fit. The caller has already indented the first line.</summary>
    public static string NameList(IEnumerable<string> names, int indent)
    {
        // The last name may be followed by a comma or a semicolon.
        var lines = Wrap(string.Join(", ", names), Width - indent - 1);
        return string.Join("\n" + new string(' ', indent), lines);
    }

    /// <summary>An item of such a list. The alias goes on a line of its own if it does not fit.</summary>
    public static string Aliased(string expression, string alias, int indent = 4)
    {
        if (expression == alias)
        {
            return alias;
        }

        var lastLine = expression.Split('\n')[^1].TrimStart();
        var fits = indent + $"{lastLine} AS {alias},".Length <= Width;
        return fits ? $"{expression} AS {alias}" : $"{expression}\n{new string(' ', indent)}    AS {alias}";
    }

    public static string Comment(string text)
    {
        const string marker = "-- ";
        return string.Join('\n', Wrap(text, Width - marker.Length).Select(line => marker + line));
    }

    private static IEnumerable<string> Wrap(string text, int width)
    {
        var line = "";
        foreach (var word in text.Split(' '))
        {
            if (line.Length > 0 && line.Length + 1 + word.Length > width)
            {
                yield return line;
                line = "";
            }

            line = line.Length == 0 ? word : $"{line} {word}";
        }

        yield return line;
    }
}
