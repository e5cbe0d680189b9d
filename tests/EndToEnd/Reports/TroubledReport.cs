namespace Warehouse.EndToEnd.Reports;

/// <summary>
/// The report of a copy of the demo's warehouse, which has both taxi colours, rejects and every forecast. The copy also
/// has a refused file, a failed check, and two stations whose names are markup and a formula.
/// </summary>
public sealed class TroubledReport : IDisposable
{
    public const string Markup = "</script><img src=x onerror=alert(1)><b>&amp;";
    public const string Formula = "=HYPERLINK(\"x\")";

    public TroubledReport(Demo demo)
    {
        demo.Warehouse.Close();
        File.Copy(demo.Warehouse.Target, Warehouse.Target);
        RenameBusiestStations();

        Warehouse.Write(
            "project/checks/no_cabs.sql",
            "-- A cab drove. Walk instead.\nSELECT TOP (1) trips FROM answers.taxi_tips;"
        );
        var project = Path.Combine(Warehouse.Folder, "project");
        Assert.Equal(1, Warehouse.Run("load", Warehouse.Write("shopping.csv", "fruit,price\npear,2\n")).ExitCode);
        Assert.Equal(1, Warehouse.Run("check", "no_cabs", "--project", project).ExitCode);
        Summary = Warehouse.Run("report", "--out", FilePath, "--project", project).Succeeds().Output;
    }

    public string FilePath => Path.Combine(Warehouse.Folder, "report.html");

    public string Summary { get; }

    internal TestWarehouse Warehouse { get; } = TestWarehouse.Empty(EngineKind.Embedded);

    public void Dispose() => Warehouse.Dispose();

    private void RenameBusiestStations()
    {
        var busiest = Warehouse.Rows("SELECT TOP (2) station_label FROM core.bike_station ORDER BY departures DESC");
        foreach (var (old, name) in busiest.Zip([Formula, Markup]))
        {
            Warehouse.Session.Execute(
                """
                UPDATE core.bike_station SET station_name = @name, station_label = @name WHERE station_label = @old;
                UPDATE ml.prediction SET entity = @name WHERE entity = @old;
                UPDATE ml.forecast SET entity = @name WHERE entity = @old;
                UPDATE ml.forecast_day SET entity = @name WHERE entity = @old;
                UPDATE ml.recent_actual SET entity = @name WHERE entity = @old;
                """,
                new { old, name }
            );
        }
    }
}
