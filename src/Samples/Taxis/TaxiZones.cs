using System.Text;
using Warehouse.Samples.Writing;
using Warehouse.Samples.Zones;

namespace Warehouse.Samples.Taxis;

/// <summary>
/// A made-up map over the real boroughs. Only the airports and the two unknown zones have the publisher's ids.
/// </summary>
internal sealed class TaxiZones
{
    public const int FlatFareAirport = 132;
    private const int NewJerseyAirport = 1;
    private const int SecondQueensAirport = 138;
    private const int UnknownZone = 264;
    private const int OutsideCity = 265;
    private const int ZoneCount = 265;

    private static readonly string[] Names =
    [
        "Alder",
        "Bramble",
        "Cobalt",
        "Dunlin",
        "Ember",
        "Fennel",
        "Garnet",
        "Heron",
        "Indigo",
        "Juniper",
        "Kestrel",
        "Larch",
        "Mallow",
        "Nettle",
        "Osprey",
        "Plover",
        "Quince",
    ];

    private static readonly string[] Kinds =
    [
        "Heights",
        "Park",
        "Village",
        "Square",
        "Hill",
        "Point",
        "Gardens",
        "Yards",
        "Row",
        "Flats",
        "Landing",
        "Commons",
        "Terrace",
        "Market",
        "Fields",
        "Crossing",
    ];

    // A zone is listed once for each share of the trips that it has, so that a draw is one look-up.
    private readonly TaxiZone[] yellowOrigins;
    private readonly TaxiZone[] greenOrigins;
    private readonly TaxiZone[][] destinations;
    private readonly TaxiZone[] zones;
    private readonly Lazy<ZoneMap> map;

    public TaxiZones(City city)
    {
        var random = city.RandomFor("taxi zones");
        string[] names =
        [
            .. Names.SelectMany(name => Kinds.Select(kind => $"{name} {kind}")).OrderBy(_ => random.Bits()),
        ];
        zones = [.. Enumerable.Range(1, ZoneCount).Select(id => Place(id, names[id], random))];
        map = new(() => new(zones));
        yellowOrigins = Weighted(zone => YellowOriginWeight(zone, random));
        greenOrigins = Weighted(zone => GreenOriginWeight(zone, random));
        destinations = [.. zones.Select(from => Weighted(to => DestinationWeight(from, to)))];
    }

    public ZoneMap Map => map.Value;

    public TaxiZone Origin(bool isYellow, SeededRandom random) => Draw(isYellow ? yellowOrigins : greenOrigins, random);

    public TaxiZone Destination(TaxiZone from, SeededRandom random) => Draw(destinations[from.Id - 1], random);

    public long WriteLookup(Stream stream)
    {
        using var line = new LineWriter(stream);
        line.Text("\"LocationID\",\"Borough\",\"Zone\",\"service_zone\""u8).EndLine("\r\n"u8);
        foreach (var zone in zones)
        {
            line.Number(zone.Id)
                .Text(Encoding.UTF8.GetBytes($",\"{zone.Borough}\",\"{zone.Name}\",\"{zone.Service}\""))
                .EndLine("\r\n"u8);
        }

        return zones.Length;
    }

    private static TaxiZone Draw(TaxiZone[] from, SeededRandom random) => from[random.Below(from.Length)];

    private static int YellowOriginWeight(TaxiZone zone, SeededRandom random) =>
        zone switch
        {
            { IsAirport: true } => 45,
            { IsYellow: true } => 8 + random.Below(30),
            _ => 1,
        };

    /// <summary>Green cabs may not pick up at the airports or in the yellow zone.</summary>
    private static int GreenOriginWeight(TaxiZone zone, SeededRandom random) =>
        zone.IsAirport || zone.IsYellow || zone.Id == NewJerseyAirport ? 0 : 1 + random.Below(8);

    /// <summary>Most trips are short, but those between Manhattan and an airport go the whole way.</summary>
    private static int DestinationWeight(TaxiZone from, TaxiZone to) =>
        (from, to) switch
        {
            ({ IsAirport: true }, { IsYellow: true }) => 6,
            ({ IsAirport: true }, { IsAirport: true }) => 0,
            ({ IsAirport: true }, _) => 1,
            ({ IsYellow: true }, { IsAirport: true }) => 20,
            ({ IsYellow: true }, { Id: NewJerseyAirport }) => 2,
            _ => (int)(60 * Math.Exp(-from.MilesTo(to) / 2.2)),
        };

    /// <summary>Five zones are fixed. The others are shared among the boroughs by the remainder of their id.</summary>
    private static TaxiZone Place(int id, string name, SeededRandom random)
    {
        return (id, id % 13) switch
        {
            (NewJerseyAirport, _) => new(id, "EWR", "Westmarsh Airport", "EWR", East: -9, North: -4, Mph: 26),
            (FlatFareAirport, _) => new(id, "Queens", "Saltmeadow Airport", "Airports", East: 9, North: -6, Mph: 26),
            (SecondQueensAirport, _) => new(id, "Queens", "Northshore Airport", "Airports", East: 6, North: 2, Mph: 24),
            (UnknownZone, _) => new(id, "Unknown", "N/A", "N/A", East: 0, North: 0, Mph: 15),
            (OutsideCity, _) => new(id, "N/A", "Beyond the city", "N/A", East: 4, North: 12, Mph: 24),
            (_, < 3) => Near("Manhattan", "Yellow Zone", east: 0, north: 0, width: 1.5, height: 6, mph: 13),
            (_, 3) => Near("Manhattan", "Boro Zone", east: 1, north: 5, width: 1.5, height: 4, mph: 16),
            (_, < 7) => Near("Brooklyn", "Boro Zone", east: 2.5, north: -6, width: 5, height: 6, mph: 17),
            (_, < 10) => Near("Queens", "Boro Zone", east: 6, north: -1, width: 8, height: 5, mph: 19),
            (_, < 12) => Near("Bronx", "Boro Zone", east: 4.5, north: 7, width: 4, height: 5, mph: 18),
            _ => Near("Staten Island", "Boro Zone", east: -6, north: -10, width: 4, height: 4, mph: 21),
        };

        TaxiZone Near(
            string borough,
            string service,
            double east,
            double north,
            double width,
            double height,
            double mph
        ) =>
            new(
                id,
                borough,
                name,
                service,
                east + (width * (random.Fraction() - 0.5)),
                north + (height * (random.Fraction() - 0.5)),
                mph * (0.85 + (0.3 * random.Fraction()))
            );
    }

    private TaxiZone[] Weighted(Func<TaxiZone, int> shares) =>
        [.. zones.SelectMany(zone => Enumerable.Repeat(zone, shares(zone)))];
}
