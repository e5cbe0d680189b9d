using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Warehouse.Database;
using Warehouse.Storage;

namespace Warehouse.Loader.Formats;

/// <summary>
/// JSON that holds a table as one array a column: <c>{"a": 1, "t_units": {"x": "mm"}, "t": {"x": [1, 2]}}</c>.
/// The plain values at the top are its preamble.
/// </summary>
internal sealed class JsonColumns : IRecordReader
{
    private const int BufferBytes = 64 << 10;

    private static readonly string[] ErrorKeys = ["reason", "message", "error"];

    private readonly JsonDocument document;
    private readonly JsonElement.ArrayEnumerator[] columns;

    private JsonColumns(JsonDocument document, JsonProperty table)
    {
        this.document = document;
        columns = [.. table.Value.EnumerateObject().Select(column => column.Value.EnumerateArray())];
        Header = HeaderOf(document.RootElement, table);
        Preamble =
        [
            .. document
                .RootElement.EnumerateObject()
                .Where(property => property.Value.ValueKind is JsonValueKind.Number or JsonValueKind.String)
                .Select(property => (property.Name, property.Value.ToString())),
        ];
    }

    public IReadOnlyList<FileColumn> Header { get; }

    public IReadOnlyList<(string Name, string Value)> Preamble { get; }

    public long LineNumber { get; private set; }

    public int FieldCount => columns.Length;

    public string RawText => string.Join(',', columns.Select(column => column.Current.GetRawText()));

    public static JsonColumns Open(ReadOnlyMemory<byte> text, HeaderScore score)
    {
        try
        {
            var document = JsonDocument.Parse(AsUtf8(text));
            var root = document.RootElement;
            var tables = root.ValueKind == JsonValueKind.Object ? root.EnumerateObject().Where(IsTable).ToList() : [];
            if (tables.Count == 0)
            {
                throw NoTable(root);
            }

            var table = tables.OrderBy(table => score(HeaderOf(root, table))).Last();
            var lengths = table.Value.EnumerateObject().Select(column => column.Value.GetArrayLength());
            if (lengths.Distinct().Count() != 1)
            {
                throw new FileRefusedException(
                    $"The arrays under {table.Name.Quoted()} differ in length, so their rows cannot be matched. "
                        + "Download it again."
                );
            }

            return new(document, table);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            Limits.CheckJsonDepth(error);
            var place = error is JsonException { LineNumber: { } line } ? $" at line {line + 1}" : "";
            throw new FileRefusedException(
                $"It is cut short or corrupt: it stops being valid JSON{place}. Download or copy it again."
            );
        }
    }

    public bool Read()
    {
        LineNumber++;
        var hasRow = false;
        foreach (ref var column in columns.AsSpan())
        {
            hasRow = column.MoveNext();
        }

        return hasRow;
    }

    public ReadOnlySpan<byte> Field(int index)
    {
        var value = columns[index].Current;
        var raw = JsonMarshal.GetRawUtf8Value(value);
        return value.ValueKind switch
        {
            JsonValueKind.Null => [],
            JsonValueKind.String => raw.Contains((byte)'\\') ? Unescape(value) : raw[1..^1],
            _ => raw,
        };
    }

    public void Dispose() => document.Dispose();

    private static byte[] Unescape(JsonElement value)
    {
        try
        {
            return Encoding.UTF8.GetBytes(value.GetString()!);
        }
        catch (InvalidOperationException error)
        {
            throw new InvalidDataException("a JSON string is not Unicode", error);
        }
    }

    /// <summary>A document that cannot be streamed, up to the limit on its size.</summary>
    public static ReadOnlyMemory<byte> ReadAll(Stream text)
    {
        using var all = new MemoryStream();
        var buffer = new byte[BufferBytes];
        var values = 0;
        for (var count = text.Read(buffer); count > 0; count = text.Read(buffer))
        {
            all.Write(buffer, 0, count);
            values += buffer.AsSpan(0, count).CountAny(",:[]{}"u8);
            if (all.Length > Limits.JsonBytes || values > Limits.JsonValues)
            {
                throw new FileRefusedException(
                    $"It is more than {Limits.JsonBytes >> 20} MiB or {Limits.JsonValues / 1_000_000} million "
                        + "values of JSON, which is the limit. Split it, or save it as CSV."
                );
            }
        }

        return all.GetBuffer().AsMemory(0, (int)all.Length);
    }

    private static ReadOnlyMemory<byte> AsUtf8(ReadOnlyMemory<byte> bytes) =>
        TextEncodings.EncodingOf(bytes.Span) is UTF8Encoding
            ? bytes
            : Encoding.UTF8.GetBytes(TextEncodings.Decode(bytes.Span));

    private static bool IsTable(JsonProperty property) =>
        property.Value.ValueKind == JsonValueKind.Object
        && property.Value.GetPropertyCount() > 0
        && property.Value.EnumerateObject().All(column => column.Value.ValueKind == JsonValueKind.Array);

    private static FileColumn[] HeaderOf(JsonElement root, JsonProperty table)
    {
        var hasUnits =
            root.TryGetProperty($"{table.Name}_units", out var units) && units.ValueKind == JsonValueKind.Object;
        return [.. table.Value.EnumerateObject().Select(column => new FileColumn(WithUnit(column.Name)))];

        string WithUnit(string name) =>
            hasUnits && units.TryGetProperty(name, out var unit) ? $"{name} ({unit})" : name;
    }

    private static FileRefusedException NoTable(JsonElement root)
    {
        if (ErrorMessageIn(root) is { } message)
        {
            return new($"It is a service's error message, not data: {message.Quoted()}. Download it again.");
        }

        return new(
            "It is JSON, but has neither one object a row nor one array a column of any source. "
                + "Check that it is the right file."
        );
    }

    private static string? ErrorMessageIn(JsonElement root)
    {
        foreach (var key in ErrorKeys)
        {
            if (root.ValueKind == JsonValueKind.Object && root.TryGetProperty(key, out var message))
            {
                return message.ToString();
            }
        }

        return null;
    }
}
