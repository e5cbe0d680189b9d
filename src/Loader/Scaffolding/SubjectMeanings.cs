namespace Warehouse.Loader.Scaffolding;

/// <summary>Writes a first draft of a new subject's meanings, from what the sample file's header tells.</summary>
internal static class SubjectMeanings
{
    public static ProjectFile File(Subject subject)
    {
        var name = subject.Name;
        var fileColumns = subject.Columns.Select(column => $"{column.Name}: {Origin(column)}");
        var averages = subject.Averages.Select(average => $"{average.Name}: The mean of {average.Of.Name}.");

        // Under a pattern, a column that is later renamed or dropped earns no warning.
        var text = $"""
            # Say what each column means, with its unit. A view that passes a column on inherits its meaning.
            [*.{name}, *.{name}_line]
            {string.Join('\n', fileColumns)}
            exclusion: The first rule that the line breaks. NULL if it is kept.

            [answers.{name}_by_*]
            {string.Join('\n', averages.Prepend("row_count: The number of kept rows."))}

            """;
        return new($"meanings/{name}.txt", text);
    }

    private static string Origin(SubjectColumn column) =>
        string.IsNullOrWhiteSpace(column.Header.Name)
            ? FormattableString.Invariant($"The file's column {column.Position + 1}, which has no header.")
            : $"The file's column \"{column.Header.Name.ReplaceLineEndings(" ")}\".";
}
