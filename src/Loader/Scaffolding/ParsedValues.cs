using System.Globalization;
using System.Text;
using Warehouse.Loader.Rows;
using Warehouse.Loader.Values;

namespace Warehouse.Loader.Scaffolding;

/// <summary>
/// Counts how many of a sample column's values parse as numbers or as times, under one convention for the decimal mark
/// and the order of day and month.
/// </summary>
internal sealed class ParsedValues(ValueFormat format)
{
    private readonly NumberParser numbers = new(format.UsesDecimalComma);
    private readonly TimeParser times = new(new(format.IsDayFirst));

    public long Numbers { get; private set; }

    public long Times { get; private set; }

    public bool HasFractions { get; private set; }

    /// <summary>Zeros at the end of a number do not count.</summary>
    public int MostDecimalPlaces { get; private set; }

    /// <summary>The greatest distance of a number from zero.</summary>
    public double Largest { get; private set; }

    public bool HasNegatives { get; private set; }

    public bool IsZeroOrOne { get; private set; } = true;

    public bool HasTimeOfDay { get; private set; }

    public bool HasMicroseconds { get; private set; }

    /// <summary>The earliest year that was written with two digits, as the loader reads it.</summary>
    public int? FirstShortYear { get; private set; }

    /// <summary>The first value that is neither a number nor a time.</summary>
    public SampleValue? FirstUnparsed { get; private set; }

    public void Add(ReadOnlySpan<byte> field, string text, long line)
    {
        if (
            numbers.TryParse(field, mayBeFraction: true, out var number) && numbers.TryParseDouble(field, out var value)
        )
        {
            Numbers++;
            HasFractions |= number.Exponent != 0;
            MostDecimalPlaces = Math.Max(MostDecimalPlaces, DecimalPlaces(value));
            Largest = Math.Max(Largest, Math.Abs(value));
            HasNegatives |= value < 0;
            IsZeroOrOne &= value is 0 or 1;
        }
        else if (times.TryParse(field, out var time))
        {
            Times++;
            HasTimeOfDay |= time.HasTimeOfDay;
            HasMicroseconds |= time.Clock.Microsecond != 0;
            var year = time.Clock.Year;
            if (!text.Contains(year.ToString("D4", CultureInfo.InvariantCulture), StringComparison.Ordinal))
            {
                FirstShortYear = Math.Min(FirstShortYear ?? year, year);
            }
        }
        else
        {
            FirstUnparsed ??= new SampleValue(line, text);
        }
    }

    /// <summary>The time as it is written, or null if the text is none.</summary>
    public DateTime? TimeOf(string text) =>
        times.TryParse(Encoding.UTF8.GetBytes(text), out var time) ? time.Clock : UnixTimeColumn.TimeOf(text);

    private static int DecimalPlaces(double value) =>
        double.IsInteger(value) || !double.IsFinite(value) ? 0 : ((decimal)value).Scale;
}

/// <summary>A value of the sample file, and the line that it is on.</summary>
internal sealed record SampleValue(long Line, string Text);
