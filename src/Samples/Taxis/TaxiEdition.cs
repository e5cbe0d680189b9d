namespace Warehouse.Samples.Taxis;

/// <summary>One file of taxi trips: its colour, its month, and which of the publisher's layouts it has.</summary>
/// <param name="HasDoubleCodes">Whether Parquet holds the counts and codes as doubles.</param>
internal sealed record TaxiEdition(bool IsYellow, DateOnly Month, bool IsCsv, bool HasDoubleCodes, bool HasAirportFee)
{
    public string Colour => IsYellow ? "yellow" : "green";

    /// <summary>Green CSV has positions in place of zones, as all files had until the middle of 2016.</summary>
    public bool HasCoordinates => IsCsv && !IsYellow;
}
