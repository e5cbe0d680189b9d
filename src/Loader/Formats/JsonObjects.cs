using System.Text;
using System.Text.Json;
using Warehouse.Database;
using Warehouse.Loader.Inputs;
using Warehouse.Storage;

namespace Warehouse.Loader.Formats;

/// <summary>
/// JSON with one object a row. Objects may leave keys out, so the header is all the keys in the file's first MiB.
/// </summary>
internal sealed class JsonObjects : IRecordReader
{
    private readonly HeaderScore score;
    private readonly List<byte[]> keys = [];
    private readonly (int Start, int Length)[] fields = new (int, int)[Limits.Columns];
    private readonly byte[] values = GC.AllocateUninitializedArray<byte>(Limits.RecordBytes);
    private readonly FileColumn[]? header;
    private readonly JsonObjectStream objects;
    private readonly int objectsInHead;

    private JsonObjects(PeekedStream text, HeaderScore score)
    {
        this.score = score;

        // The head is read once to gather the keys, and then the file is read from its start.
        objects = new(new MemoryStream(text.Head.ToArray()));
        try
        {
            while (Read())
            {
                objectsInHead++;
            }
        }
        catch (Exception error)
            when (error is InvalidDataException or FileRefusedException && keys.Count < Limits.Columns)
        {
            // The head may end in the middle of an object. A real fault is met again when the rows are read.
        }

        header = [.. keys.Select(key => new FileColumn(TextEncodings.Decode(key)))];
        objects = new(text);
    }

    public IReadOnlyList<FileColumn> Header => header!;

    public IReadOnlyList<(string Name, string Value)> Preamble => [];

    /// <summary>The keys that first appeared after the header was fixed, whose values are not loaded.</summary>
    public IEnumerable<string> LateKeys => keys.Skip(Header.Count).Select(key => TextEncodings.Decode(key));

    public long LineNumber => objects.LineNumber;

    public int FieldCount => header!.Length;

    public string RawText => TextEncodings.Decode(objects.Current);

    /// <summary>
    /// Null, with nothing read, unless the text opens with several objects or with one that is a row.
    /// </summary>
    public static JsonObjects? TryOpen(PeekedStream text, HeaderScore score)
    {
        var rows = new JsonObjects(text, score);
        return rows.Header.Count > 0 && (rows.objectsInHead > 1 || score(rows.Header).Fits) ? rows : null;
    }

    public bool Read()
    {
        if (!objects.MoveNext())
        {
            return false;
        }

        Array.Clear(fields, 0, keys.Count);
        var reader = new Utf8JsonReader(objects.Current);
        reader.Read();
        try
        {
            var bytesUsed = 0;
            var field = -1;
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                field = FieldOf(ref reader, expected: field + 1);
                reader.Read();
                var length = CopyValue(ref reader, values.AsSpan(bytesUsed));
                fields[field] = (bytesUsed, length);
                bytesUsed += length;
            }
        }
        catch (InvalidOperationException error)
        {
            throw new InvalidDataException($"a JSON string on line {LineNumber} is not Unicode", error);
        }

        return true;
    }

    public ReadOnlySpan<byte> Field(int index) => values.AsSpan(fields[index].Start, fields[index].Length);

    public void Dispose() { }

    private int CopyValue(ref Utf8JsonReader reader, Span<byte> target)
    {
        if (reader.ValueIsEscaped)
        {
            return reader.CopyString(target);
        }

        var kind = reader.TokenType;
        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        var raw = objects.Current[start..(int)reader.BytesConsumed];
        raw = kind switch
        {
            JsonTokenType.Null => [],
            JsonTokenType.String => raw[1..^1],
            _ => raw,
        };
        raw.CopyTo(target);
        return raw.Length;
    }

    /// <param name="expected">Keys mostly come in the same order, so the search starts here.</param>
    private int FieldOf(ref Utf8JsonReader reader, int expected)
    {
        for (var i = 0; i < keys.Count; i++)
        {
            var field = (expected + i) % keys.Count;
            if (reader.ValueTextEquals(keys[field]))
            {
                return field;
            }
        }

        return AddKey(ref reader);
    }

    /// <summary>
    /// Adds a key that no earlier object had. Once the header is fixed, a key that the source would use refuses the
    /// file.
    /// </summary>
    private int AddKey(ref Utf8JsonReader reader)
    {
        var key = reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan.ToArray();
        var name = TextEncodings.Decode(key);
        Limits.CheckColumns(keys.Count + 1);
        if (header is not null && score([.. header, new(name)]).Bound > score(header).Bound)
        {
            throw new FileRefusedException(
                $"The key {name.Quoted()} first appears on line {LineNumber}, past the first MiB, from which "
                    + "the columns are taken. Add it to the first object, as null."
            );
        }

        keys.Add(key);
        return keys.Count - 1;
    }
}
