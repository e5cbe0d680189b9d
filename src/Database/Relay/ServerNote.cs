using System.Text.Json;

namespace Warehouse.Database.Relay;

/// <summary>
/// What `serve` leaves beside the embedded file that it holds, so that its owner's other commands can reach it. A note
/// counts only while its process holds the file's lock, so one that a killed server left behind does no harm.
/// </summary>
/// <param name="Key">The secret that the relay's routes ask for. It is new at each start.</param>
internal sealed record ServerNote(int ProcessId, Uri Url, string Key)
{
    public static string PathBeside(string database)
    {
        var file = new FileInfo(database);
        return $"{(file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName}.server";
    }

    /// <summary>Null where there is no note, or this user may not read it.</summary>
    public static ServerNote? ReadBeside(string database)
    {
        try
        {
            var note = JsonSerializer.Deserialize<ServerNote>(File.ReadAllText(PathBeside(database)));
            return note is { Url.IsAbsoluteUri: true, Key: not null } ? note : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    /// <summary>The file is made anew, because one that exists would keep its owner and its rights.</summary>
    public void WriteBeside(string database)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        var path = PathBeside(database);
        File.Delete(path);
        using var file = new FileStream(path, options);
        JsonSerializer.Serialize(file, this);
    }

    /// <summary>Leaves the key out, so that no message can show it.</summary>
    public override string ToString() => $"`warehouse serve` (process {ProcessId}, at {Url})";
}
