using System.Text;
using Warehouse.Dialect;

namespace Warehouse.Database.Relay;

/// <summary>The parts of the relay's answer. Each starts with one of these bytes.</summary>
internal enum RelayFrame : byte
{
    Columns = 1,
    Row,

    /// <summary>Ends one result, so that a later statement's error does not spoil it.</summary>
    EndOfRows,
    End,
    UsageError,
    ScriptError,
    EngineError,
}

/// <summary>
/// How requests and rows travel between a command and the server that holds its file. Values keep their .NET types,
/// so that the command prints and exports them exactly as it would from the file.
/// </summary>
internal static class RelayFormat
{
    /// <summary>The number changes with the format, so that two releases never misread each other.</summary>
    public const string Root = "/relay/1";
    public const string ReadPath = Root + "/read";
    public const string DescribePath = Root + "/describe";

    private enum Tag : byte
    {
        Null,
        Flag,
        Byte,
        Short,
        Int,
        Long,
        Decimal,
        Real,
        Float,
        DateTime,
        DateTimeOffset,
        Time,
        Guid,
        Bytes,
        Text,
    }

    public static BinaryWriter WriterOn(Stream stream) => new(stream, new UTF8Encoding(), leaveOpen: true);

    public static void WriteFrame(this BinaryWriter writer, RelayFrame frame) => writer.Write((byte)frame);

    public static void WriteScript(this BinaryWriter writer, SqlScript script, object? parameters)
    {
        var values = Parameters.Of(parameters);
        writer.Write(script.File);
        writer.Write(script.Text);
        writer.Write(values.Count);
        foreach (var (name, value) in values)
        {
            writer.Write(name);
            writer.WriteValue(value);
        }
    }

    public static (SqlScript Script, Dictionary<string, object?> Parameters) ReadScript(this BinaryReader reader)
    {
        var script = new SqlScript(reader.ReadString(), reader.ReadString());
        var parameters = new Dictionary<string, object?>(StringComparer.OrdinalIgnoreCase);
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            var name = reader.ReadString();
            var value = reader.ReadValue();
            parameters[name] = value is DBNull ? null : value;
        }

        return (script, parameters);
    }

    public static void WriteColumns(this BinaryWriter writer, IReadOnlyList<Column> columns)
    {
        writer.WriteFrame(RelayFrame.Columns);
        writer.Write(columns.Count);
        foreach (var column in columns)
        {
            writer.Write(column.Name);
            writer.Write((int)column.Type.Kind);
            writer.Write(column.Type.Size);
            writer.Write(column.Type.Scale);
            writer.Write(column.IsNullable);
        }
    }

    public static Column[] ReadColumns(this BinaryReader reader)
    {
        var columns = new Column[reader.ReadInt32()];
        for (var i = 0; i < columns.Length; i++)
        {
            var name = reader.ReadString();
            var type = new SqlType((SqlKind)reader.ReadInt32(), Size: reader.ReadInt32(), Scale: reader.ReadInt32());
            columns[i] = new(name, type, IsNullable: reader.ReadBoolean());
        }

        return columns;
    }

    public static void WriteValue(this BinaryWriter writer, object? value)
    {
        switch (value)
        {
            case null or DBNull:
                writer.Tagged(Tag.Null);
                break;
            case bool flag:
                writer.Tagged(Tag.Flag).Write(flag);
                break;
            case byte number:
                writer.Tagged(Tag.Byte).Write(number);
                break;
            case short number:
                writer.Tagged(Tag.Short).Write(number);
                break;
            case int number:
                writer.Tagged(Tag.Int).Write(number);
                break;
            case long number:
                writer.Tagged(Tag.Long).Write(number);
                break;
            case decimal number:
                writer.Tagged(Tag.Decimal).Write(number);
                break;
            case float number:
                writer.Tagged(Tag.Real).Write(number);
                break;
            case double number:
                writer.Tagged(Tag.Float).Write(number);
                break;
            case DateTime time:
                writer.Tagged(Tag.DateTime).Write(time.Ticks);
                break;
            case DateTimeOffset time:
                writer.Tagged(Tag.DateTimeOffset).Write(time.Ticks);
                writer.Write(time.Offset.Ticks);
                break;
            case TimeSpan time:
                writer.Tagged(Tag.Time).Write(time.Ticks);
                break;
            case Guid id:
                writer.Tagged(Tag.Guid).Write(id.ToString());
                break;
            case byte[] bytes:
                writer.Tagged(Tag.Bytes).Write(bytes.Length);
                writer.Write(bytes);
                break;
            default:
                writer.Tagged(Tag.Text).Write((string)value);
                break;
        }
    }

    public static object ReadValue(this BinaryReader reader) =>
        (Tag)reader.ReadByte() switch
        {
            Tag.Null => DBNull.Value,
            Tag.Flag => reader.ReadBoolean(),
            Tag.Byte => reader.ReadByte(),
            Tag.Short => reader.ReadInt16(),
            Tag.Int => reader.ReadInt32(),
            Tag.Long => reader.ReadInt64(),
            Tag.Decimal => reader.ReadDecimal(),
            Tag.Real => reader.ReadSingle(),
            Tag.Float => reader.ReadDouble(),
            Tag.DateTime => new DateTime(reader.ReadInt64()),
            Tag.DateTimeOffset => new DateTimeOffset(reader.ReadInt64(), new TimeSpan(reader.ReadInt64())),
            Tag.Time => new TimeSpan(reader.ReadInt64()),
            Tag.Guid => Guid.Parse(reader.ReadString()),
            Tag.Bytes => reader.ReadBytes(reader.ReadInt32()),
            _ => reader.ReadString(),
        };

    private static BinaryWriter Tagged(this BinaryWriter writer, Tag tag)
    {
        writer.Write((byte)tag);
        return writer;
    }
}
