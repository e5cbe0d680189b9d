using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Loader.Formats;
using Warehouse.Loader.Rows;
using Warehouse.Loader.Scaffolding;
using Warehouse.Storage;

namespace Warehouse.Loader.Sources;

/// <summary>Tells a file's source by its header.</summary>
internal sealed class SourceCatalog
{
    private readonly Source[] sources;

    public SourceCatalog(Definitions definitions, LoadOptions options)
    {
        Source[] all = [.. definitions.In("sources").Select(file => new Source(file))];
        sources = options.Source is null ? all : Named(options.Source, all);
        CheckUnitSystem(options.Units, all);
    }

    public IReadOnlyList<Source> Sources => sources;

    /// <summary>How well some names fit the source that they fit best: see <see cref="HeaderScore"/>.</summary>
    public (bool Fits, int Bound) Score(IReadOnlyList<FileColumn> header) =>
        sources.Select(source => source.Bind(header)).Max(binding => (binding.IsUsable, binding.Bound));

    /// <summary>Binds the header to the source that takes most of its columns, or refuses the file.</summary>
    /// <param name="hasReachedLineLimit">The file has more lines than were searched for a header.</param>
    /// <param name="path">The file, for the command that a refusal advises.</param>
    public Binding Choose(IReadOnlyList<FileColumn> header, bool hasReachedLineLimit = false, string path = "FILE")
    {
        Limits.CheckColumns(header.Count);
        var ranked = sources
            .Select(source => source.Bind(header))
            .OrderByDescending(binding => (binding.Fits, binding.Bound))
            .ToList();
        var best = ranked[0];
        if (!best.Fits)
        {
            // A layout that a source knows and refuses is given that reason, which says more than "fits no source".
            var refusal = ranked.Find(binding => binding.Bound > 0 && binding.Refusal is not null)?.Refusal;
            throw refusal is null ? NoFit(best, hasReachedLineLimit, path) : new FileRefusedException(refusal);
        }

        if (ranked is [_, { Fits: true } second, ..] && second.Bound == best.Bound)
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
