using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Formats.Nested;

/// <summary>
/// The rows of one array inside a JSON document. The header has the keys of all the rows, and then the values outside
/// the array, which every row repeats.
/// </summary>
internal sealed class NestedRecords : IRecordReader
{
    /// <summary>Comes before the name of a value outside the array, if the rows have a key of that name too.</summary>
    private const string OuterPrefix = "document.";

    private readonly ReadOnlyMemory<byte> document;
    private readonly JsonTable table;
    private readonly int[] fieldOfKey;
    private readonly int ownFields;
    private readonly JsonValue[] values;
    private JsonTable.Row row;

    public NestedRecords(JsonOutline outline, JsonTable table)
    {
        this.table = table;
        document = outline.Document;
        var keys = table.Keys.Where(key => key.IsColumn).ToList();
        ownFields = keys.Count;
        Limits.CheckColumns(ownFields + outline.OuterValues.Count);
        fieldOfKey = [.. table.Keys.Select(key => keys.IndexOf(key))];
        values = [.. new JsonValue[ownFields], .. outline.OuterValues.Values];

        var ownNames = keys.ConvertAll(key => key.Name);
        var taken = ownNames.Select(HeaderName.KeyOf).ToHashSet();
        var outerNames = outline.OuterValues.Keys.Select(name =>
            taken.Contains(HeaderName.KeyOf(name)) ? OuterPrefix + name : name
        );
        Header = [.. ownNames.Concat(outerNames).Select(name => new FileColumn(name) { RowsAt = table.Path })];
    }

    public IReadOnlyList<FileColumn> Header { get; }

    /// <summary>Empty, since what the document says outside its rows is in the header.</summary>
    public IReadOnlyList<(string Name, string Value)> Preamble => [];

    /// <summary>The row's place in the array, since such a document is often one line.</summary>
    public long LineNumber { get; private set; }

    /// <summary>An item that is no object has no fields, so it is rejected.</summary>
    public int FieldCount => row.IsObject ? values.Length : 0;

    public int ValueCount => table.ValueCount;

    public string RawText => TextEncodings.Decode(document.Span[row.Bytes]);

    public bool Read()
    {
        if (LineNumber == table.Rows.Count)
        {
            return false;
        }

        row = table.Rows[(int)LineNumber];
        LineNumber++;
        Array.Clear(values, 0, ownFields);
        foreach (var cell in table.CellsOf(row))
        {
            values[fieldOfKey[cell.KeyIndex]] = cell.Value;
        }

        return true;
    }

    public ReadOnlySpan<byte> Field(int index) => values[index].TextIn(document.Span);

    public void Dispose() { }
}
