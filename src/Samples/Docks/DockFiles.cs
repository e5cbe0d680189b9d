using System.Globalization;
using Warehouse.Samples.Bikes;

namespace Warehouse.Samples.Docks;

/// <summary>
/// A recording of the bike system's live feed, named as `fetch docks` names it: a file of the stations' status for each
/// snapshot, and a file that describes the stations for each month.
/// </summary>
internal sealed class DockFiles : SampleGenerator
{
    public override IEnumerable<PlannedFile> Plan(City city)
    {
        var system = new BikeSystem(city);
        var writer = new FeedWriter(city, system);
        foreach (var month in Recording.Of(city).GroupBy(snapshot => snapshot.Month))
        {
            var first = month.First();
            yield return new(PathOf(first, "stations"), month.Key, stream => writer.WriteInformation(first, stream));

            foreach (var snapshot in month)
            {
                yield return new(PathOf(snapshot, "status"), month.Key, stream => writer.WriteStatus(snapshot, stream));
            }
        }
    }

    private static string PathOf(Snapshot snapshot, string feed) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"docks/{snapshot.Utc:yyyy-MM-dd}/{snapshot.UnixSeconds}_{feed}.json.gz"
        );
}
