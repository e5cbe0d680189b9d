using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Loader.Scaffolding;

/// <summary>Finds the sample's columns that the user names in options such as --key and --target.</summary>
internal sealed class ColumnChoice(List<SubjectColumn> columns)
{
    public SubjectColumn Find(string option, string typed) => columns[IndexOf(option, typed)];

    /// <summary>
    /// Finds the column that the user typed after an option, and marks it as chosen in the list. Returns null if the
    /// option was not given.
    /// </summary>
    public SubjectColumn? Choose(string option, string? typed, string expected, Func<SqlType, bool> fits)
    {
        if (typed is null)
        {
            return null;
        }

        var index = IndexOf(option, typed);
        var chosen = columns[index] with { IsChosen = true };
        if (!fits(chosen.Type))
        {
            throw new UsageException(
                $"{option} takes a column of {expected}, but {chosen.Name} {DescribeContents(chosen)}. "
                    + "Choose another column, or mend the file."
            );
        }

        columns[index] = chosen;
        return chosen;
    }

    /// <summary>Finds a column whose values are names, and marks it so in the list.</summary>
    public SubjectColumn ChooseLabel(string option, string typed)
    {
        var index = IndexOf(option, typed);
        columns[index] = columns[index] with { IsLabel = true };
        return columns[index];
    }

    /// <summary>Finds the columns of a comma list. A header that itself has commas is taken whole.</summary>
    public IEnumerable<SubjectColumn> FindAll(string option, string typed) =>
        columns.Exists(column => column.Header.Name == typed)
            ? [Find(option, typed)]
            : typed.Split(',', StringSplitOptions.TrimEntries).Select(name => Find(option, name));

    /// <summary>The user may type a column as the header has it, or by its name in SQL.</summary>
    private int IndexOf(string option, string typed)
    {
        var names = columns.ConvertAll(column => column.Name);
        int[] matches =
        [
            columns.FindIndex(column => column.Header.Name == typed),
            names.IndexOf(typed),
            names.IndexOf(SafeNames.From(typed)),
        ];
        var index = matches.FirstOrDefault(found => found >= 0, defaultValue: -1);
        if (index < 0)
        {
            throw new UsageException(
                $"{option}: the file has no column {typed.Quoted()}. "
                    + $"It has {string.Join(", ", names)}.{Suggestion.For(typed, names)}"
            );
        }

        return index;
    }

    private static string DescribeContents(SubjectColumn column)
    {
        if (column.Numbers.FirstUnparsed is { } value)
        {
            return $"has {value.Text.Quoted()} on line {value.Line}";
        }

        return column.Tally.Values == 0 ? "is empty" : $"is {column.Type}";
    }
}
