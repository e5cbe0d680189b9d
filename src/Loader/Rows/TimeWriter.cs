using Warehouse.Database.Bulk;
using Warehouse.Dialect;
using Warehouse.Loader.Sources;
using Warehouse.Loader.Values;

namespace Warehouse.Loader.Rows;

/// <summary>Writes fields to a date or datetime2 column. A time with an offset moves to the source's clock.</summary>
/// <param name="fileOffset">The offset from UTC of values that state none, or null if they are local already.</param>
/// <param name="isRowsTime">This is the source's first column of times.</param>
internal sealed class TimeWriter(
    ColumnDefinition definition,
    ColumnBuffer buffer,
    TimeParser parser,
    NumberParser numbers,
    FileClock fileClock,
    TimeSpan? fileOffset,
    bool isRowsTime
) : FieldWriter(definition, buffer)
{
    public const string NotATime = "not a date and time";
    public const string HasTimeOfDay = "not a date: it has a time of day";

    // A few midnights can be chance; a week of nothing else is not.
    private const int MidnightsOfADailyFile = 7;
    private const int DecimalPlacesOfATick = 7;

    private readonly bool isDate = buffer.Column.Type.Kind == SqlKind.Date;
    private readonly bool isHourly = definition.IsHourly;
    private readonly bool isUnixTime = definition.IsUnixTime;
    private readonly bool isMonth = definition.IsMonth;
    private readonly long ticksPerPlace = (long)Math.Pow(10, DecimalPlacesOfATick - buffer.Column.Type.Scale);
    private long values;
    private bool hasTimeOfDay;
    private bool hasOtherThanMidnight;

    /// <summary>The column needs times of day, and the file has given it only days.</summary>
    public bool HoldsOnlyDays => !isDate && values > 0 && (!hasTimeOfDay || HasOnlyMidnightsForHours);

    private bool HasOnlyMidnightsForHours => isHourly && !hasOtherThanMidnight && values >= MidnightsOfADailyFile;

    public override void Absorb(FieldWriter other)
    {
        var times = (TimeWriter)other;
        values += times.values;
        hasTimeOfDay |= times.hasTimeOfDay;
        hasOtherThanMidnight |= times.hasOtherThanMidnight;
    }

    protected override string? WriteValue(ReadOnlySpan<byte> field, int row)
    {
        if (isUnixTime && NumericTime.MeansNever(field))
        {
            return Write([], row);
        }

        if (isMonth && MonthParser.TryParse(field, out var month))
        {
            Buffer.SetTime(row, month);
            return null;
        }

        if (!parser.TryParse(field, out var time) && !TryParseNumber(field, out time))
        {
            return isDate ? "not a date" : NotATime;
        }

        var clock = time.Clock;
        values++;
        hasTimeOfDay |= time.HasTimeOfDay;
        hasOtherThanMidnight = hasOtherThanMidnight || clock.TimeOfDay != TimeSpan.Zero;
        if (isDate)
        {
            Buffer.SetTime(row, clock.Date);
            return clock == clock.Date ? null : HasTimeOfDay;
        }

        if ((time.Offset ?? fileOffset) is { } offset)
        {
            // In the first and the last year, the shift could leave the calendar.
            if (clock.Year is 1 or 9999)
            {
                return "out of range for a time with an offset";
            }

            clock = fileClock.Place(time, offset, isRowsTime);
        }

        var ticksLost = clock.Ticks % ticksPerPlace;
        if (NotesRounding && ticksLost >= TimeSpan.TicksPerMicrosecond && Loss == ValueLoss.None)
        {
            Loss = ValueLoss.FractionOfASecond;
        }

        Buffer.SetInteger(row, clock.Ticks - ticksLost);
        return null;
    }

    private bool TryParseNumber(ReadOnlySpan<byte> field, out WrittenTime time)
    {
        time = default;
        var isBare = field is [>= (byte)'1' and <= (byte)'9', .., >= (byte)'0' and <= (byte)'9'];
        if (!isBare || !numbers.TryParse(field, mayBeFraction: false, out var number))
        {
            return false;
        }

        if (NumericTime.TrySerial(number, out time))
        {
            Loss = ValueLoss.SerialDate;
            return true;
        }

        return NumericTime.TryUnix(number, out time);
    }
}
