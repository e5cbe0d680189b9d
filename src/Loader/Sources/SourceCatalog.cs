using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Loader.Formats;
using Warehouse.Loader.Formats.Nested;
using Warehouse.Loader.Rows;
using Warehouse.Loader.Scaffolding;
using Warehouse.Storage;

namespace Warehouse.Loader.Sources;

/// <summary>Tells a file's source by its header.</summary>
internal sealed class SourceCatalog
{
    private const int MostRankingsKept = 200;

    private readonly Source[] sources;
    private readonly bool isSourceGiven;

    /// <summary>The bindings of the latest headers, since files come in long runs with the same few.</summary>
    private readonly Dictionary<string, List<Binding>> rankings = [];

    public SourceCatalog(Definitions definitions, LoadOptions options)
    {
        Source[] all = [.. definitions.In("sources").Select(file => new Source(file))];
        sources = options.Source is null ? all : Named(options.Source, all);
        isSourceGiven = options.Source is not null;
        CheckUnitSystem(options.Units, all);
    }

    public IReadOnlyList<Source> Sources => sources;

    /// <summary>How well some names fit the source that they fit best: see <see cref="HeaderScore"/>.</summary>
    public (bool Fits, int Bound) Score(IReadOnlyList<FileColumn> header) =>
        Rank(header).Max(binding => (binding.IsUsable, binding.Bound));

    /// <summary>Stops at a JSON document that holds nothing to load: an empty one, or a source's companion.</summary>
    public void Screen(JsonOutline outline)
    {
        var expected = outline.Tables.FindAll(table => sources.Any(source => source.Definition.RowsAt == table.Path));
        if (expected.Exists(table => table.Rows.Count > 0))
        {
            return;
        }

        if (expected is [var empty, ..] && !HasRowsOfAProject(outline))
        {
            throw new FileRefusedException($"Its array {empty.Path} is empty.") { HasNoRows = true };
        }

        var accompanied = sources
            .Where(source => source.Definition.CompanionKeys is [_, ..] keys && keys.All(outline.TopKeys.Contains))
            .Select(source => source.Name)
            .ToList();
        if (accompanied.Count > 0 && !HasRowsOfAProject(outline))
        {
            throw new FileRefusedException(
                $"It comes with the files of {string.Join(" and ", accompanied)}, but has no rows of any source. "
                    + "Load those files, or their folder."
            )
            {
                IsCompanion = true,
            };
        }
    }

    /// <summary>Binds the header to the source that takes most of its columns, or refuses the file.</summary>
    /// <param name="hasReachedLineLimit">The file has more lines than were searched for a header.</param>
    /// <param name="path">The file, for the command that a refusal advises.</param>
    public Binding Choose(IReadOnlyList<FileColumn> header, bool hasReachedLineLimit = false, string path = "FILE")
    {
        Limits.CheckColumns(header.Count);
        var ranked = Rank(header);
        var best = ranked[0];
        if (!best.Fits)
        {
            // A layout that a source knows and refuses is given that reason, which says more than "fits no source".
            var refusal = ranked.Find(binding => binding.Bound > 0 && binding.Refusal is not null)?.Refusal;
            refusal ??= RefusalForPlaceOfRows(header);
            throw refusal is null ? NoFit(best, hasReachedLineLimit, path) : new FileRefusedException(refusal);
        }

        if (ranked is [_, var second, ..] && MeritOf(second) == MeritOf(best))
        {
            throw new FileRefusedException(
                $"Its header fits {best.Source.Name} and {second.Source.Name} equally well. "
                    + "Say which it is with --source."
            );
        }

        if (best.Refusal is not null)
        {
            throw new FileRefusedException(best.Refusal);
        }

        return best;
    }

    /// <summary>A project's source wins a tie, so that a new built-in one does not take its files.</summary>
    private static (bool Fits, int Bound, bool IsProjects) MeritOf(Binding binding) =>
        (binding.Fits, binding.Bound, binding.Fits && !binding.Source.IsBuiltIn);

    /// <summary>The header's binding to each source that it may belong to, the best first.</summary>
    private List<Binding> Rank(IReadOnlyList<FileColumn> header)
    {
        var key = string.Join('\0', header.Select(column => $"{column.Name}\0{column.Type}\0{column.RowsAt}"));
        lock (rankings)
        {
            if (rankings.TryGetValue(key, out var known))
            {
                return known;
            }

            if (rankings.Count == MostRankingsKept)
            {
                rankings.Clear();
            }

            var rowsAt = header is [var first, ..] ? first.RowsAt : null;
            var ranked = sources
                .Where(source =>
                    isSourceGiven || source.Definition.RowsAt is null || source.Definition.RowsAt == rowsAt
                )
                .Select(source => source.Bind(header))
                .OrderByDescending(MeritOf)
                .ToList();
            rankings[key] = ranked;
            return ranked;
        }
    }

    /// <summary>Whether one of the document's arrays has most of the columns of a project's source.</summary>
    private bool HasRowsOfAProject(JsonOutline outline) =>
        outline
            .Tables.Where(table => table.Keys.Count > 0)
            .SelectMany(table => Rank(new NestedRecords(outline, table).Header))
            .Any(binding => !binding.Source.IsBuiltIn && binding.HasMostColumns);

    /// <summary>Null unless the header would fit a source if its rows were where that source expects them.</summary>
    private string? RefusalForPlaceOfRows(IReadOnlyList<FileColumn> header)
    {
        var source = Array.Find(sources, source => source.Bind(header).HasMostColumns);
        return source is null
            ? null
            : $"It has the columns of {source.Name}, but that source's rows are in JSON at {source.Definition.RowsAt}. "
                + $"To load it all the same, give --source {source.Name}.";
    }

    private static Source[] Named(string name, Source[] all)
    {
        var named = Array.FindAll(all, source => source.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (named.Length > 0)
        {
            return named;
        }

        var names = all.Select(source => source.Name).ToList();
        throw new UsageException(
            $"There is no source {name}. The sources are: {string.Join(", ", names)}.{Suggestion.For(name, names)}"
        );
    }

    private static void CheckUnitSystem(string? units, Source[] all)
    {
        var systems = all.SelectMany(source => source.Definition.Columns)
            .SelectMany(column => column.UnitIn.Keys)
            .Prepend("metric")
            .Distinct()
            .ToList();
        if (units is not null && !systems.Contains(units))
        {
            throw new UsageException(
                $"There is no system of units {units}. The systems are: {string.Join(", ", systems)}."
            );
        }
    }

    private static FileRefusedException NoFit(Binding nearest, bool hasReachedLineLimit, string path)
    {
        var header = string.Join(", ", nearest.Header.Select(column => column.Name)).Quoted();
        var lacks = string.Join(" and ", nearest.Missing.DefaultIfEmpty("all of its columns"));
        var remedy = "Add or rename the columns, or define a source for it.";
        if (nearest.Bound == 0 && nearest.Header.Any(column => ColumnTally.IsNumberOrTime(column.Name)))
        {
            remedy = "That line looks like data. If the file has no header, add a first line that names the columns.";
        }

        if (nearest.Bound > 0 && !nearest.Source.IsBuiltIn)
        {
            remedy += $" If a column was renamed, run `{Remedies.UpdateCommand(nearest.Source, path)}`.";
        }

        // A title may hold one of a source's names by chance.
        if (hasReachedLineLimit && nearest.Bound <= 1)
        {
            remedy += $" The limit on lines above a header is {Limits.LinesAboveHeader}. If it has more, remove them.";
        }

        return new(
            $"Its header, {header}, fits no source. "
                + $"The nearest is {nearest.Source.Name}, for which it lacks {lacks}. "
                + remedy
        )
        {
            IsUnrecognised = true,
        };
    }
}
