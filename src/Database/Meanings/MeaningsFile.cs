using System.IO.Enumeration;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Database.Meanings;

/// <summary>What a file says that a column means, in one table or view or in all that match a pattern.</summary>
/// <param name="Objects">A name such as <c>core.sale</c>, or a pattern such as <c>*.sale_*</c>.</param>
internal sealed record WrittenMeaning(DefinitionFile File, int Line, string Objects, string Column, string Text)
{
    public bool IsShared => Objects.Contains('*', StringComparison.Ordinal);

    public string Place => FormattableString.Invariant($"{File.Path}, line {Line}");

    public bool Covers(ObjectName name) => FileSystemName.MatchesSimpleExpression(Objects, name.ToString());
}

/// <summary>
/// Reads the files in meanings/. A line <c>[core.sale]</c> names objects, and each line <c>column: meaning</c> under it
/// describes a column of theirs. Both may list several names, between commas.
/// </summary>
internal static class MeaningsFile
{
    private const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    /// <summary>Throws for a project's file that cannot be read.</summary>
    public static void Check(Definitions definitions)
    {
        foreach (var file in definitions.In("meanings").Where(file => !file.IsBuiltIn))
        {
            Read(file);
        }
    }

    public static List<WrittenMeaning> Read(DefinitionFile file)
    {
        var meanings = new List<WrittenMeaning>();
        string[] objects = [];
        foreach (var (index, line) in file.Text.Split('\n', StringSplitOptions.TrimEntries).Index())
        {
            if (line is "" or ['#', ..])
            {
                continue;
            }

            if (line is ['[', .. var names, ']'])
            {
                objects = names.Split(',', Tidy);
                continue;
            }

            var number = index + 1;
            if (objects.Length == 0 || line.Split(':', 2, Tidy) is not [var columns, var text])
            {
                var place = FormattableString.Invariant($"{file.Path}, line {number}");
                throw new WarehouseException($"{place}: write `column: meaning`, under a line such as `[core.sale]`.");
            }

            foreach (var column in columns.Split(',', Tidy))
            {
                meanings.AddRange(objects.Select(owner => new WrittenMeaning(file, number, owner, column, text)));
            }
        }

        return meanings;
    }
}
