using System.Data.Common;
using Warehouse.Dialect;

namespace Warehouse.Database.Relay;

/// <summary>Carries an error across the relay with its kind, which decides a command's wording and exit code.</summary>
internal static class RelayErrors
{
    public static void WriteError(this BinaryWriter writer, Exception error)
    {
        if (error is DialectException script)
        {
            writer.WriteFrame(RelayFrame.ScriptError);
            writer.Write(script.File);
            writer.Write(script.Line);
            writer.Write(script.Problem);
            return;
        }

        writer.WriteFrame(error is UsageException ? RelayFrame.UsageError : RelayFrame.EngineError);
        writer.Write(error is DbException database ? EngineException.Describe(database) : error.Message);
    }

    /// <summary>Reads the start of the next frame. If that frame is an error, this throws it.</summary>
    public static RelayFrame ReadFrame(this BinaryReader reader) =>
        (RelayFrame)reader.ReadByte() switch
        {
            RelayFrame.UsageError => throw new UsageException(reader.ReadString()),
            RelayFrame.ScriptError => throw new DialectException(
                reader.ReadString(),
                reader.ReadInt32(),
                reader.ReadString()
            ),
            RelayFrame.EngineError => throw new EngineException(reader.ReadString(), new RelayedException()),
            var frame => frame,
        };

    private sealed class RelayedException : DbException;
}
