using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Scaffolding.Updating;

/// <summary>A column of the source that a later file has under another header.</summary>
/// <param name="IsInferred">The user did not say so with --rename.</param>
internal sealed record Rename(int ColumnIndex, SubjectColumn Field, bool IsInferred);

/// <summary>Pairs the source's columns that a file lacks with the file's columns that the source lacks.</summary>
internal sealed class Renames(Binding binding, IReadOnlyList<SubjectColumn> unknown, MigratedTable staging)
{
    private const int Start = -1;

    private readonly List<SubjectColumn> free = [.. unknown];
    private readonly List<int> absent = [.. Enumerable.Range(0, binding.Fields.Length).Where(i => !binding.Has(i))];
    private readonly List<Rename> found = [];

    /// <param name="stated">Each is OLD=NEW, or OLD= for a column that is gone and was not renamed.</param>
    public List<Rename> Find(IEnumerable<string> stated)
    {
        foreach (var text in stated)
        {
            TakeStated(text);
        }

        // A file that shares no column with the source has no positions to go by.
        if (binding.Bound > 0)
        {
            foreach (var gap in absent.GroupBy(KnownColumnBefore).ToList())
            {
                InferInGap([.. gap], free.FindAll(field => KnownColumnBefore(field) == gap.Key));
            }
        }

        return found;
    }

    private void TakeStated(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } oldName, var newName])
        {
            throw new UsageException($"--rename takes OLD=NEW, not {text.Quoted()}.");
        }

        var column = ColumnCalled(oldName);
        if (binding.Has(column) && binding.Header[binding.Fields[column]].Name.Is(newName))
        {
            return;
        }

        if (!absent.Remove(column))
        {
            throw new UsageException($"--rename: the file has a column for {NameOf(column)} already.");
        }

        if (newName.Length == 0)
        {
            return;
        }

        var field = free.Find(candidate => candidate.Header.Name.Is(newName) || candidate.Name.Is(newName))
            ?? throw new UsageException(
                $"--rename: the file has no new column {newName.Quoted()}. Its new columns are: "
                    + $"{string.Join(", ", free.Select(candidate => candidate.Name).DefaultIfEmpty("none"))}."
            );
        free.Remove(field);
        found.Add(new(column, field, IsInferred: false));
    }

    private int ColumnCalled(string typed)
    {
        string[] keys = [HeaderName.KeyOf(typed), HeaderName.KeyOf(SafeNames.From(typed))];
        var columns = binding.Source.Names.ToList();
        var index = columns.FindIndex(column => column.All.Any(name => keys.Contains(name.Key)));
        if (index < 0)
        {
            var names = columns.ConvertAll(column => column.Column.Name);
            throw new UsageException(
                $"--rename: the source has no column {typed.Quoted()}. "
                    + $"It has {string.Join(", ", names)}.{Suggestion.For(typed, names)}"
            );
        }

        return index;
    }

    /// <summary>
    /// The columns and fields follow the same known column. They are paired in order if they are alike in number and
    /// kind. Otherwise a pair is plain only if each is the other's sole match in kind.
    /// </summary>
    private void InferInGap(List<int> columns, List<SubjectColumn> fields)
    {
        var inOrder = columns.Zip(fields, (column, field) => new Rename(column, field, IsInferred: true)).ToList();
        if (columns.Count == fields.Count && inOrder.TrueForAll(pair => IsAlike(pair.ColumnIndex, pair.Field)))
        {
            found.AddRange(inOrder);
            return;
        }

        foreach (var column in columns)
        {
            var alike = fields.FindAll(field => IsAlike(column, field));
            if (alike is [var only] && columns.Count(other => IsAlike(other, only)) == 1)
            {
                found.Add(new(column, only, IsInferred: true));
            }
        }
    }

    private bool IsAlike(int column, SubjectColumn field) =>
        field.Header.Name.Length > 0
        && staging.Find(NameOf(column)) is { } stored
        && WiderTypes.IsSameKind(stored.Type, field);

    private int KnownColumnBefore(int column) => Enumerable.Range(0, column).LastOrDefault(binding.Has, Start);

    private int KnownColumnBefore(SubjectColumn field) =>
        Enumerable
            .Range(0, field.Position)
            .Select(position => Array.IndexOf(binding.Fields, position))
            .LastOrDefault(column => column >= 0, Start);

    private string NameOf(int column) => binding.Source.Definition.Columns[column].Name;
}
