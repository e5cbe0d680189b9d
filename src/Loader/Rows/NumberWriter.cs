using System.Globalization;
using System.Text;
using Warehouse.Database.Bulk;
using Warehouse.Dialect;
using Warehouse.Loader.Sources;
using Warehouse.Loader.Values;

namespace Warehouse.Loader.Rows;

/// <summary>
/// Writes fields to a column of any numeric type, converting units and checking ranges. A decimal is rounded to its
/// scale, and an integer must be whole.
/// </summary>
internal sealed class NumberWriter(
    ColumnDefinition definition,
    ColumnBuffer buffer,
    NumberParser parser,
    Conversion? conversion
) : FieldWriter(definition, buffer)
{
    public const string NotWhole = "not a whole number";
    public const string DoesNotFit = "out of range for ";

    /// <summary>The share of a value by which a few steps of float arithmetic may be off.</summary>
    public const double FloatNoise = 1e-14;

    private const string NotANumber = "not a number";

    private readonly SqlKind kind = buffer.Column.Type.Kind;
    private readonly int scale = buffer.Column.Type.Scale;
    private readonly double placesPerUnit = Math.Pow(10, buffer.Column.Type.Scale);
    private readonly double min = definition.Min ?? double.MinValue;
    private readonly double max = definition.Max ?? double.MaxValue;
    private readonly (long Min, long Max) capacity = CapacityOf(buffer.Column.Type);
    private readonly string belowRange = string.Create(
        CultureInfo.InvariantCulture,
        $"out of range: below {definition.Min}"
    );
    private readonly string aboveRange = string.Create(
        CultureInfo.InvariantCulture,
        $"out of range: above {definition.Max}"
    );
    private readonly string doesNotFit = $"{DoesNotFit}{buffer.Column.Type}";

    // A cell may repeat its column's unit, as in "0.5 mm". Where the file is in another unit, none is accepted.
    private readonly byte[] storedUnit = Encoding.UTF8.GetBytes(conversion is null ? definition.Unit ?? "" : "");

    /// <summary>The currency signs that the column's values have had.</summary>
    public SortedSet<char> Currencies { get; } = [];

    public override void Absorb(FieldWriter other) => Currencies.UnionWith(((NumberWriter)other).Currencies);

    protected override string? WriteValue(ReadOnlySpan<byte> field, int row)
    {
        var reason = WriteNumber(field, row);
        if (reason == NotANumber && storedUnit.Length > 0 && field.EndsWith(storedUnit))
        {
            reason = WriteNumber(field[..^storedUnit.Length].TrimEnd((byte)' '), row);
        }

        if (parser.Currency is { } currency)
        {
            Currencies.Add(currency);
            parser.Currency = null;
        }

        return reason;
    }

    /// <summary>The least and the most that a type holds, counted in its last decimal place.</summary>
    public static (long Min, long Max) CapacityOf(SqlType type) =>
        type.Kind switch
        {
            SqlKind.Bit => (0, 1),
            SqlKind.TinyInt => (byte.MinValue, byte.MaxValue),
            SqlKind.SmallInt => (short.MinValue, short.MaxValue),
            SqlKind.Int => (int.MinValue, int.MaxValue),
            SqlKind.Decimal => (1 - (long)Math.Pow(10, type.Size), (long)Math.Pow(10, type.Size) - 1),
            _ => (long.MinValue, long.MaxValue),
        };

    private string? WriteNumber(ReadOnlySpan<byte> field, int row)
    {
        if (kind is SqlKind.Float or SqlKind.Real)
        {
            return WriteFloat(field, row);
        }

        return conversion is null ? WriteExact(field, row) : WriteConverted(field, row);
    }

    private string? WriteFloat(ReadOnlySpan<byte> field, int row)
    {
        if (!parser.TryParseDouble(field, out var value))
        {
            return NotANumber;
        }

        value = conversion?.Apply(value) ?? value;
        Buffer.SetDouble(row, value);
        var stored = kind == SqlKind.Real ? (float)value : value;
        return double.IsFinite(stored) ? CheckRange(value) : doesNotFit;
    }

    private string? WriteConverted(ReadOnlySpan<byte> field, int row)
    {
        if (!parser.TryParseDouble(field, out var value))
        {
            return NotANumber;
        }

        var scaled = conversion!.Apply(value) * placesPerUnit;
        return Store((long)Math.Round(scaled, MidpointRounding.AwayFromZero), row);
    }

    private string? WriteExact(ReadOnlySpan<byte> field, int row)
    {
        if (!parser.TryParse(field, mayBeFraction: scale > 0, out var number))
        {
            return kind == SqlKind.Bit ? WriteTrueOrFalse(field, row) : NotANumber;
        }

        if (!number.TryGetScaled(scale, out var value, out var isExact))
        {
            return doesNotFit;
        }

        if (scale == 0 && field is [(byte)'0', >= (byte)'0' and <= (byte)'9', ..])
        {
            Loss = ValueLoss.LeadingZeros;
        }

        if (!isExact && NotesRounding && !IsFloatNoise(number, value))
        {
            Loss = ValueLoss.Rounded;
        }

        return isExact || kind == SqlKind.Decimal ? Store(value, row) : NotWhole;
    }

    /// <summary>Tools that compute in floats write 0.3 as 0.30000000000000004. Rounding that loses nothing.</summary>
    private bool IsFloatNoise(Number number, long rounded)
    {
        var written = number.Digits * Math.Pow(10, number.Exponent + scale);
        return Math.Abs(written - Math.Abs((double)rounded)) <= written * FloatNoise;
    }

    private string? WriteTrueOrFalse(ReadOnlySpan<byte> field, int row)
    {
        if (IsWordOrInitial(field, "true"u8) || IsWordOrInitial(field, "yes"u8))
        {
            return Store(1, row);
        }

        var isFalse = IsWordOrInitial(field, "false"u8) || IsWordOrInitial(field, "no"u8);
        return isFalse ? Store(0, row) : "not 0, 1, true or false";
    }

    private static bool IsWordOrInitial(ReadOnlySpan<byte> field, ReadOnlySpan<byte> word) =>
        Ascii.EqualsIgnoreCase(field, word) || Ascii.EqualsIgnoreCase(field, word[..1]);

    private string? Store(long value, int row)
    {
        Buffer.SetInteger(row, value);
        return value < capacity.Min || value > capacity.Max ? doesNotFit : CheckRange(value / placesPerUnit);
    }

    private string? CheckRange(double value)
    {
        if (value < min)
        {
            return belowRange;
        }

        return value > max ? aboveRange : null;
    }
}
