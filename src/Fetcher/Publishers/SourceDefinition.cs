using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Publishers;

/// <summary>
/// One source that `fetch` can download: its series, and the publisher that has it. Every subclass in this assembly is
/// found by reflection, so it needs no registration.
/// </summary>
internal abstract class SourceDefinition
{
    public static IReadOnlyList<SourceDefinition> All { get; } =
    [
        .. typeof(SourceDefinition)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(SourceDefinition)) && !type.IsAbstract)
            .Select(type => (SourceDefinition)Activator.CreateInstance(type)!)
            .OrderBy(source => source.Name),
    ];

    public abstract PublishedSource Name { get; }

    /// <summary>The values that --series may take, with the default first.</summary>
    public virtual IReadOnlyList<PublishedSeries> Series => [];

    /// <summary>Whether the source has only its present state, and no archive. It does not lock the folder.</summary>
    public virtual bool IsLive => false;

    public static SourceDefinition Of(PublishedSource name) => All.Single(source => source.Name == name);

    /// <summary>Whether the series comes month by month, so that a request needs --from.</summary>
    public virtual bool IsMonthly(PublishedSeries? series) => true;

    /// <summary>The folders in which a live source's recent snapshots may be waiting to be loaded.</summary>
    public virtual IReadOnlyList<string> RecentFolders(string downloads) => [];

    public abstract Publisher OpenPublisher(FetchContext context, DownloadFolder folder);
}
