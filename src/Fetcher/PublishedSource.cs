namespace Warehouse.Fetcher;

/// <summary>
/// The sources that `fetch` can name. The JSON Schema of warehouse.json is made from this list, and each value has a
/// <see cref="Publishers.SourceDefinition"/>.
/// </summary>
internal enum PublishedSource
{
    BikeTrips,
    TaxiTrips,
    TaxiZones,
    TaxiZoneShapes,
    SubwayRidership,
    Weather,
    Docks,
    ForHireTrips,
    TlcTotals,
}

/// <summary>The values of --series, which chooses among the data sets of one source.</summary>
internal enum PublishedSeries
{
    NewYork,
    JerseyCity,
    Yellow,
    Green,
    Observed,
    Forecast,
    Fhvhv,
    Fhv,
}
