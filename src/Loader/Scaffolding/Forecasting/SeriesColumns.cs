using Warehouse.Database;

namespace Warehouse.Loader.Scaffolding.Forecasting;

/// <summary>The sample's columns that --entity and --known name.</summary>
internal sealed record SeriesColumns(SubjectColumn? Entity, IReadOnlyList<SubjectColumn> Known)
{
    public static SeriesColumns Of(ColumnChoice choice, SeriesOptions options)
    {
        var entity = options.Entity is null ? null : choice.ChooseLabel("--entity", options.Entity);
        var known = options.Known.SelectMany(typed => choice.FindAll("--known", typed)).Distinct();
        return new(entity, [.. known]);
    }

    public bool Uses(SubjectColumn column) => column == Entity || Known.Contains(column);

    /// <summary>Refuses a column that has two roles, or that cannot be a feature.</summary>
    public void Check(SubjectColumn time, SubjectColumn target)
    {
        if (Entity is not null && (Entity.Name == time.Name || Entity.Name == target.Name))
        {
            throw new UsageException(
                $"--entity: {Entity.Name} is the time or the target. Name the column that tells the series apart."
            );
        }

        foreach (var column in Known)
        {
            if (column == target)
            {
                throw new UsageException($"--known: {column.Name} is the target, which is never known in advance.");
            }

            if (column == Entity || column.Type.IsTemporal)
            {
                throw new UsageException(
                    $"--known takes columns of numbers or text besides the entity. Leave out {column.Name}."
                );
            }
        }
    }
}
