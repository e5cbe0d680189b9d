namespace Warehouse.EndToEnd.Serving;

/// <summary>Commands in another process, while `serve` holds the embedded file.</summary>
public sealed class RelayTests
{
    private const string EveryType = """
        SELECT
            CAST(1 AS bit) AS flag, CAST(2 AS tinyint) AS tiny, CAST(3 AS smallint) AS small, 4 AS whole,
            CAST(5 AS bigint) AS big, CAST(1.5 AS decimal(9, 3)) AS exact, CAST(2.5 AS money) AS cash,
            CAST(0.1 AS real) AS single, CAST(0.1 AS float) AS wide, CAST('2021-07-01' AS date) AS day,
            CAST('2021-07-01 10:00:00.123' AS datetime2(3)) AS moment, CAST('10:30' AS time) AS clock,
            CAST('2021-07-01 10:00 -04:00' AS datetimeoffset) AS zoned, 0x01FF AS bytes,
            CAST('6F9619FF-8B86-D011-B42D-00C04FC964FF' AS uniqueidentifier) AS id,
            N'=é, "x"' AS words, '' AS empty, CAST(NULL AS int) AS nothing
        """;

    [Fact]
    public async Task Commands_WhileServeHoldsTheFile_GiveWhatTheyGiveWithoutIt()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        warehouse.Write("in/weather.csv", Inbox.TwoHoursOfWeather);
        var exported = Directory.CreateDirectory(Path.Combine(warehouse.Folder, "out")).FullName;
        string[][] commands =
        [
            ["status"],
            ["status", "--json"],
            ["query", EveryType],
            ["query", EveryType, "--format", "csv"],
            ["query", EveryType, "--json"],
            ["query", "DECLARE @n int = 1; SELECT @n WHERE 1 = 0; SELECT @n + 1;\nGO\nSELECT 3;"],
            ["query", "SELECT * FROM answers.lods"],
            ["query", "SELECT 1 AS fine;\nSELECT 1 / 0;"],
            ["export", "core.weather_hours", "--out", Path.Combine(exported, "none.csv")],
        ];
        string[][] exports =
        [
            ["export", "--query", EveryType, "--out", Path.Combine(exported, "types.parquet")],
            ["export", "core.weather_hour", "--out", Path.Combine(exported, "hours.csv")],
        ];
        using var server = new ServeProcess(warehouse, "in");
        await server.StatusAfterRun(isSuccess: true);

        var relayed = Array.ConvertAll(commands, command => warehouse.Run(command));
        var relayedFiles = Array.ConvertAll(exports, Export);
        var write = warehouse.Run("query", "DELETE FROM meta.freshness_rule");
        var note = $"{warehouse.Target}.server";
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(note));
        }

        server.Terminate().Succeeds();

        Assert.Equal([0, 0, 0, 0, 0, 0, 1, 1, 2], relayed.Select(result => result.ExitCode));
        Assert.Equal(Array.ConvertAll(commands, command => warehouse.Run(command)), relayed);
        Assert.Equal(Array.ConvertAll(exports, Export), relayedFiles);
        Assert.Equal(1, write.ExitCode);
        Assert.StartsWith($"error: {warehouse.Target} is held by `warehouse serve` (process {server.Id},", write.Error);
        Assert.False(File.Exists(note));

        byte[] Export(string[] command)
        {
            File.Delete(command[^1]);
            warehouse.Run(command).Succeeds();
            return File.ReadAllBytes(command[^1]);
        }
    }
}
