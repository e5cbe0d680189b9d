using Warehouse.Benchmarks.Measuring;

namespace Warehouse.Benchmarks.Jobs;

/// <summary>Times `transform` of trips with coordinates, with the zones' shapes and without them.</summary>
internal static class ZonesJob
{
    public static void Run(Lab lab)
    {
        // The first green file has coordinates, and about a seventh of the month's trips.
        var files = new DataSet("taxi", 20_000_000, new(2021, 9, 1), Months: 1).Write(lab, file =>
            IsShapes(file.Path) || file.Path.EndsWith(".csv.gz", StringComparison.Ordinal)
        );
        var shapes = files.Single(file => IsShapes(file.Path));
        var trips = files.Single(file => file != shapes);

        lab.Empty();
        lab.Tool("load", trips.Path);
        lab.Save("plain.duckdb");

        lab.Empty();
        lab.Pipeline([shapes]);
        lab.Tool("load", trips.Path);
        lab.Save("shaped.duckdb");

        lab.Compare(
            $"Transform {trips.Rows:N0} trips with coordinates",
            () => Transform("shaped.duckdb"),
            "no shapes",
            () => Transform("plain.duckdb"),
            target: 1.2
        );

        Measurement Transform(string saved)
        {
            lab.Restore(saved);
            return lab.Tool("transform");
        }
    }

    private static bool IsShapes(string path) => path.EndsWith("taxi_zones.zip", StringComparison.Ordinal);
}
