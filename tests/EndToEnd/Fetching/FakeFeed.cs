namespace Warehouse.EndToEnd.Fetching;

/// <summary>A GBFS feed of two stations on a loopback port.</summary>
internal sealed class FakeFeed : IDisposable
{
    public const string Feeds = """
        "feeds": [{ "name": "station_status", "url": "status" },
                  { "name": "station_information", "url": "/v/stations" }]
        """;

    public const string Pier = """{ "station_id": "a", "name": "Pier", "lat": 40.7, "lon": -74.0, "capacity": 9 }""";
    public const string Park = """{ "station_id": "b", "name": "Park", "lat": 40.8, "lon": -73.9, "capacity": 5 }""";

    public FakeFeed() => Server = new(request => Fault(request, Answer(request)));

    public LoopbackServer Server { get; }

    public string Url => $"{Server.Url}/v/gbfs.json";

    /// <summary>The keys of the discovery file's data.</summary>
    public string Listing { get; set; } = $$""" "en": { {{Feeds}} } """;

    /// <summary>The value of last_updated, as JSON. This one is on 2024-03-12.</summary>
    public string Time { get; set; } = "1710282230";

    public int Ttl { get; set; }

    public string Stations { get; set; } = $"{Pier}, {Park}";

    /// <summary>From a request and the right reply to the one that is sent.</summary>
    public Func<Request, Reply, Reply> Fault { get; set; } = (_, reply) => reply;

    public string Status => File($$""" "stations": [{{StatusOf("a")}}, {{StatusOf("b")}}] """);

    public void Dispose() => Server.Dispose();

    private static string StatusOf(string id) =>
        $$"""
            { "station_id": "{{id}}", "num_bikes_available": 2, "num_docks_available": 3, "is_installed": 1,
              "is_renting": 1, "is_returning": 1, "last_reported": 1710282200 }
            """;

    private string File(string data) => $$"""{ "data": { {{data}} }, "last_updated": {{Time}}, "ttl": {{Ttl}} }""";

    private Reply Answer(Request request) =>
        request.Path switch
        {
            "/v/gbfs.json" => Reply.Of(200, File(Listing)),
            "/v/status" => Reply.Of(200, Status),
            "/v/stations" => Reply.Of(200, File($""" "stations": [{Stations}] """)),
            "/moved" => Reply.Of(302, "", "Location: /v/gbfs.json"),
            _ => Reply.Of(404, ""),
        };
}
