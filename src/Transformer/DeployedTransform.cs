using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;

namespace Warehouse.Transformer;

/// <summary>A transform as meta.transform records it, so that running it needs neither its file nor a parser.</summary>
internal sealed record DeployedTransform(Transform Transform, bool IsBuiltIn, string? BuiltVersion, string? DataVersion)
{
    public static List<DeployedTransform> ReadAll(ISession session)
    {
        if (session.Describe(new("meta", "transform")) is null)
        {
            return [];
        }

        var dependencies = session
            .Query<Dependency>("SELECT transform, object_name, is_written FROM meta.transform_dependency")
            .ToLookup(row => row.Transform);
        var sources = ReadSources(session).ToLookup(row => row.Transform);
        return session
            .Query<Row>("SELECT name, kind, checksum, is_built_in, built_version, data_version FROM meta.transform")
            .ConvertAll(row => From(row, dependencies[row.Name], sources[row.Name]));
    }

    // A warehouse that is still to be migrated may lack the table.
    private static List<Source> ReadSources(ISession session) =>
        session.Describe(new("meta", "transform_source")) is null
            ? []
            : session.Query<Source>("SELECT transform, staging_table, rebuild_reason FROM meta.transform_source");

    private static DeployedTransform From(Row row, IEnumerable<Dependency> dependencies, IEnumerable<Source> sources)
    {
        var transform = new Transform(
            ObjectName.Parse(row.Name),
            Enum.Parse<ModuleKind>(row.Kind, ignoreCase: true),
            row.Checksum,
            Reads: NamesOf(dependencies.Where(dependency => !dependency.IsWritten)),
            Writes: NamesOf(dependencies.Where(dependency => dependency.IsWritten))
        )
        {
            RebuildReasons = sources.ToDictionary(
                source => ObjectName.Parse(source.StagingTable),
                source => source.RebuildReason
            ),
        };
        return new(transform, row.IsBuiltIn, row.BuiltVersion, row.DataVersion);
    }

    private static HashSet<ObjectName> NamesOf(IEnumerable<Dependency> dependencies) =>
        [.. dependencies.Select(dependency => ObjectName.Parse(dependency.ObjectName))];

    private sealed record Row(
        string Name,
        string Kind,
        string Checksum,
        bool IsBuiltIn,
        string? BuiltVersion,
        string? DataVersion
    );

    private sealed record Source(string Transform, string StagingTable, string? RebuildReason);

    private sealed record Dependency(string Transform, string ObjectName, bool IsWritten);
}
