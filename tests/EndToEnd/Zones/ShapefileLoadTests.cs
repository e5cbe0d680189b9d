using Warehouse.Loader;

namespace Warehouse.EndToEnd.Zones;

/// <summary>The ways in which a shapefile arrives, whole or not.</summary>
public sealed class ShapefileLoadTests
{
    private static readonly Shape Triangle = new(7, "POLYGON ((-74 40.7, -74 40.73, -73.97 40.73, -74 40.7))");

    [Fact]
    public void Shapefile_InAnyWrapping_IsOneFileWithTheSameContent()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        var folder = warehouse.WriteShapes("a", Triangle);

        var first = Assert.Single(warehouse.LoadPaths(ShapeFiles.Zipped(folder, keepsFolder: false)).Files);

        Assert.Equal(LoadOutcome.Loaded, first.Outcome);
        Assert.Equal(["taxi_zone_shapes|4"], warehouse.Rows("SELECT source, rows_loaded FROM meta.file_load"));
        string[][] others =
        [
            [folder],
            Directory.GetFiles(folder),
            [ShapeFiles.Zipped(warehouse.WriteShapes("b", Triangle), keepsFolder: true)],
        ];
        foreach (var paths in others)
        {
            Assert.Equal(LoadOutcome.Skipped, Assert.Single(warehouse.LoadPaths(paths).Files).Outcome);
        }
    }

    [Theory]
    [InlineData("prj", null, "without its .prj file")]
    [InlineData("dbf", null, "without its .dbf file")]
    [InlineData("prj", 20, "gives no coordinate system")]
    [InlineData("dbf", 40, "damaged shapefile")]
    [InlineData("shp", 20, "does not begin as one")]
    [InlineData("shp", 150, "cut short")]
    public void Shapefile_WithAPartMissingOrCut_IsRefused(string extension, int? keptBytes, string message)
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        var folder = warehouse.WriteShapes("a", Triangle);
        var part = Path.Combine(folder, $"zones.{extension}");
        if (keptBytes is { } length)
        {
            File.WriteAllBytes(part, File.ReadAllBytes(part)[..length]);
        }
        else
        {
            File.Delete(part);
        }

        var file = Assert.Single(warehouse.LoadPaths(folder).Files);

        Assert.Contains(message, file.Message, StringComparison.Ordinal);
        Assert.Empty(warehouse.Rows("SELECT load_id FROM staging.taxi_zone_shapes"));
    }
}
