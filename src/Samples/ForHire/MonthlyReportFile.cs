using System.Globalization;
using Warehouse.Samples.Taxis;

namespace Warehouse.Samples.ForHire;

/// <summary>TLC's monthly report, with totals that are counted from the generated taxi and for-hire trips.</summary>
internal sealed class MonthlyReportFile : SampleGenerator
{
    public override IEnumerable<PlannedFile> Plan(City city) =>
        [new("tlc/data_reports_monthly.csv", Month: null, stream => Write(city, stream))];

    private static long Write(City city, Stream stream)
    {
        var totals = TaxiTotals(city).Concat(ForHireTotals(city)).OrderByDescending(total => total.Month).ToList();
        using var writer = new StreamWriter(stream, leaveOpen: true);
        writer.Write("Month/Year,License Class,Trips Per Day,Farebox Per Day\r\n");
        foreach (var (month, licenseClass, trips) in totals)
        {
            var perDay = trips / DateTime.DaysInMonth(month.Year, month.Month);
            writer.Write(
                string.Create(CultureInfo.InvariantCulture, $"{month:yyyy-MM},{licenseClass},\"{perDay:N0}\",-\r\n")
            );
        }

        return totals.Count;
    }

    private static IEnumerable<Total> TaxiTotals(City city)
    {
        var months = TaxiFiles.MonthsOf(city);
        var trips = new TaxiTrips(city, new(city), months);
        return TaxiFiles
            .Editions(months)
            .Select(edition => new Total(
                edition.Month,
                edition.IsYellow ? "Yellow" : "Green",
                trips.In(edition).Count()
            ));
    }

    private static IEnumerable<Total> ForHireTotals(City city)
    {
        var trips = new ForHireTrips(city);
        foreach (var month in trips.Months)
        {
            var others = trips.In(month, isHighVolume: false).Count();
            yield return new(month, "FHV - High Volume", trips.In(month, isHighVolume: true).Count());
            yield return new(month, "FHV - Black Car", 0.4 * others);
            yield return new(month, "FHV - Livery", 0.55 * others);
            yield return new(month, "FHV - Lux Limo", 0.05 * others);
        }
    }

    private sealed record Total(DateOnly Month, string LicenseClass, double Trips);
}
