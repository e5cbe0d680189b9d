using Warehouse.Report.Maps;

namespace Warehouse.Report.Tests;

public sealed class GeographyTests
{
    [Fact]
    public void Read_TwoZonesSideBySide_KeepsTheirCornersAndHolesAndJoinsThemIntoOneBorough()
    {
        using var warehouse = TestWarehouse.Empty(EngineKind.Embedded);
        warehouse.Session.Execute(
            """
            CREATE SCHEMA answers;
            GO
            CREATE VIEW answers.zones AS
            SELECT *
            FROM (VALUES (1, N'Isle', N'West', 0.5e0, 0.5e0), (2, N'Isle', N'East', 1.5e0, 0.5e0))
                AS zone (zone_id, borough, zone_name, longitude, latitude);
            GO
            CREATE VIEW answers.zone_outlines AS
            SELECT *
            FROM (VALUES
                (1, 1, 0, 1, 0e0, 0e0), (1, 1, 0, 2, 0e0, 0.5e0), (1, 1, 0, 3, 0e0, 1e0), (1, 1, 0, 4, 1e0, 1e0),
                (1, 1, 0, 5, 1e0, 0e0),
                (2, 1, 0, 1, 1e0, 0e0), (2, 1, 0, 2, 1e0, 1e0), (2, 1, 0, 3, 2e0, 1e0), (2, 1, 0, 4, 2e0, 0e0),
                (2, 2, 1, 1, 1.2e0, 0.2e0), (2, 2, 1, 2, 1.8e0, 0.2e0), (2, 2, 1, 3, 1.5e0, 0.8e0)
            ) AS corner (zone_id, ring_number, is_hole, point_number, longitude, latitude);
            """
        );

        var geography = GeographyReader.Read(warehouse.Session);

        // The corner in the middle of a straight side is dropped.
        Assert.Equal(["0,0 0,1 1,0 1,1"], geography.Zones[0].Rings.Select(Corners));
        Assert.Equal(["1,0 1,1 2,0 2,1", "1.2,0.2 1.5,0.8 1.8,0.2"], geography.Zones[1].Rings.Select(Corners));
        Assert.Equal(
            ["0,0 0,1 2,0 2,1", "1.2,0.2 1.5,0.8 1.8,0.2"],
            Assert.Single(geography.Boroughs).Rings.Select(Corners)
        );
    }

    private static string Corners(double[] ring) =>
        string.Join(
            ' ',
            ring.Chunk(2)
                .Select(corner => FormattableString.Invariant($"{corner[0] + 0},{corner[1] + 0}"))
                .Distinct()
                .Order(StringComparer.Ordinal)
        );
}
