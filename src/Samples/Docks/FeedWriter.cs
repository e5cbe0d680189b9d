using System.IO.Compression;
using System.Text.Json;
using Warehouse.Samples.Bikes;

namespace Warehouse.Samples.Docks;

/// <summary>
/// Writes station_information and station_status as gzipped JSON, in version 1.1 of GBFS as Citi Bike serves it. The
/// depot is listed but never rents, and the last station does not say how many docks are free.
/// </summary>
internal sealed class FeedWriter
{
    private const int TtlSeconds = 60;

    /// <summary>What the publisher gives as the last report of a station that has never reported.</summary>
    private const int NeverReported = 86_400;

    /// <summary>One bike in this many is electric.</summary>
    private const int BikesForEachElectric = 4;

    private readonly BikeSystem system;
    private readonly DockStation[] stations;

    public FeedWriter(City city, BikeSystem system)
    {
        this.system = system;
        stations = [.. system.Stations.Append(system.Depot).Select(station => new DockStation(city, station))];
    }

    public long WriteInformation(Snapshot snapshot, Stream stream)
    {
        var tripsHaveNewIds = new BikeLayout(system, snapshot.Month).HasRideIds;
        return WriteFeed(snapshot, stream, (json, dock) =>
        {
            json.WriteString("name", dock.Station.Name);
            json.WriteString("short_name", tripsHaveNewIds ? dock.Station.NewId : dock.Station.OldId);
            json.WriteNumber("lat", dock.Station.Latitude);
            json.WriteNumber("lon", dock.Station.Longitude);
            json.WriteNumber("capacity", dock.Capacity);
            json.WriteBoolean("has_kiosk", true);
            json.WriteStartArray("rental_methods");
            json.WriteStringValue("KEY");
            json.WriteStringValue("CREDITCARD");
            json.WriteEndArray();
        });
    }

    public long WriteStatus(Snapshot snapshot, Stream stream) =>
        WriteFeed(snapshot, stream, (json, dock) => WriteStatusOf(json, dock, snapshot));

    private void WriteStatusOf(Utf8JsonWriter json, DockStation dock, Snapshot snapshot)
    {
        var isRenting = dock.Station != system.Depot;
        var bikes = isRenting ? dock.BikesAt(snapshot) : 0;
        json.WriteNumber("num_bikes_available", bikes);
        json.WriteNumber("num_ebikes_available", bikes / BikesForEachElectric);
        json.WriteNumber("num_bikes_disabled", 0);
        if (dock.Station != system.Stations[^1])
        {
            json.WriteNumber("num_docks_available", isRenting ? dock.Capacity - bikes : 0);
        }

        json.WriteNumber("num_docks_disabled", 0);
        json.WriteNumber("is_installed", 1);
        json.WriteNumber("is_renting", isRenting ? 1 : 0);
        json.WriteNumber("is_returning", isRenting ? 1 : 0);
        json.WriteNumber("last_reported", isRenting ? snapshot.UnixSeconds - TtlSeconds : NeverReported);
    }

    /// <summary>Writes what both feeds share. As in the real files, the time comes after the stations.</summary>
    private long WriteFeed(Snapshot snapshot, Stream stream, Action<Utf8JsonWriter, DockStation> writeStation)
    {
        using var gzip = new GZipStream(stream, CompressionLevel.Fastest, leaveOpen: true);
        using var json = new Utf8JsonWriter(gzip);
        json.WriteStartObject();
        json.WriteStartObject("data");
        json.WriteStartArray("stations");
        foreach (var dock in stations)
        {
            json.WriteStartObject();
            json.WriteString("station_id", dock.FeedId);
            writeStation(json, dock);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.WriteNumber("last_updated", snapshot.UnixSeconds);
        json.WriteNumber("ttl", TtlSeconds);
        json.WriteString("version", "1.1");
        json.WriteEndObject();
        return stations.Length;
    }
}
