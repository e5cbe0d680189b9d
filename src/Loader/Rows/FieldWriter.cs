using System.Text;
using Warehouse.Database.Bulk;
using Warehouse.Loader.Sources;
using Warehouse.Loader.Values;

namespace Warehouse.Loader.Rows;

/// <summary>
/// Turns one column's fields into typed values in a batch. This base trims a field and recognises NULL, and a subclass
/// reads the value. The reasons for rejects are made once, so that even a bad field allocates nothing.
/// </summary>
internal abstract class FieldWriter(ColumnDefinition definition, ColumnBuffer buffer)
{
    private const int LongestNullWord = 4;

    private readonly string? whenNull =
        definition.IsRequired || !buffer.Column.IsNullable ? "a required value is missing" : null;
    private readonly byte[][] nullWords =
    [
        .. NullWords.Where(word => word != "NA" || !definition.KeepsNa).Select(Encoding.UTF8.GetBytes),
    ];

    /// <summary>
    /// The words that tools write for a missing value. None may be longer than <see cref="LongestNullWord"/>.
    /// </summary>
    public static IReadOnlyList<string> NullWords { get; } = ["NULL", "null", "\\N", "NaN", "nan", "-nan", "NA"];

    /// <summary>What the latest value lost, if anything. Whoever reads this clears it.</summary>
    public ValueLoss Loss { get; set; }

    /// <summary>Whether a value with more places than its column counts as a loss.</summary>
    public bool NotesRounding { get; init; }

    protected ColumnBuffer Buffer => buffer;

    /// <summary>Returns why the field cannot be typed, or null when it has been.</summary>
    public string? Write(ReadOnlySpan<byte> field, int row)
    {
        if (TextCursor.MayNeedTrimming(field))
        {
            field = TextCursor.Trim(field);
        }

        if (field.Length > LongestNullWord || !IsNull(field))
        {
            var reason = WriteValue(field, row);
            return reason is null ? null : NullIfAllowed(field, row, reason);
        }

        if (field.SequenceEqual("NA"u8) && buffer.Column.Type.IsText)
        {
            Loss = ValueLoss.CodeNa;
        }

        buffer.SetNull(row);
        return whenNull;
    }

    /// <summary>Adds what another writer of the same column has noticed.</summary>
    public virtual void Absorb(FieldWriter other) { }

    protected abstract string? WriteValue(ReadOnlySpan<byte> field, int row);

    /// <summary>Any other bad value may mean that the row's fields are out of place, so it is still a reject.</summary>
    private string? NullIfAllowed(ReadOnlySpan<byte> field, int row, string reason)
    {
        if (definition.IsDashNull && field.SequenceEqual("-"u8))
        {
            return Write([], row);
        }

        if (!definition.IsNullIfBad || whenNull is not null || !Placeholders.Includes(field))
        {
            return reason;
        }

        buffer.SetNull(row);
        Loss = ValueLoss.Placeholder;
        return null;
    }

    private bool IsNull(ReadOnlySpan<byte> field)
    {
        if (field.IsEmpty)
        {
            return true;
        }

        // Every word for NULL ends in a letter, so a number needs no search.
        if (field[^1] <= '9')
        {
            return false;
        }

        foreach (var word in nullWords)
        {
            if (field.SequenceEqual(word))
            {
                return true;
            }
        }

        return false;
    }
}
