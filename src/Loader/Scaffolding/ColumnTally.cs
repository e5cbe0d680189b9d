using System.Globalization;
using System.Text;
using Warehouse.Loader.Rows;
using Warehouse.Loader.Values;

namespace Warehouse.Loader.Scaffolding;

/// <summary>
/// Counts what one column of a sample file holds, so that its type can be chosen. Each value is parsed under two
/// conventions, because the file's own is known only after all columns have been read.
/// </summary>
internal sealed class ColumnTally
{
    /// <summary>The most distinct values that a model keeps of a category.</summary>
    public const int MostCategories = 500;

    private const int MostBigIntDigits = 18;

    /// <summary>With its plus sign. Anything shorter is taken for a positive number.</summary>
    private const int ShortestPhoneNumber = 9;

    private readonly HashSet<string> distinctValues = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<SampleValue> smallNumbers = [];

    /// <summary>How many fields are not missing.</summary>
    public long Values { get; private set; }

    /// <summary>How many values are true or false.</summary>
    public long Flags { get; private set; }

    public int Longest { get; private set; }

    /// <summary>Counted to one past <see cref="MostCategories"/>.</summary>
    public int Distinct => distinctValues.Count;

    /// <summary>Every value is a word that the loader reads as true or false.</summary>
    public bool FitsBit => distinctValues.IsSubsetOf(["true", "false", "1", "0"]);

    /// <summary>Its name and format suggest that a number of the right size is a Unix time.</summary>
    public bool MayHoldUnixTimes { get; init; }

    public bool HasUnixTimes { get; private set; }

    public bool HasNa { get; private set; }

    /// <summary>
    /// Some digits are a label that a number would spoil: 00417, +12125550100, or too many for a bigint.
    /// </summary>
    public bool HasCodes { get; private set; }

    public bool HasCurrencySigns { get; private set; }

    public bool IsAllNumbers => Values > 0 && Math.Max(Usual.Numbers, Other.Numbers) == Values;

    public bool IsAllTimes => Values > 0 && Math.Max(Usual.Times, Other.Times) == Values;

    /// <summary>With a decimal point and the month first.</summary>
    public ParsedValues Usual { get; } = new(default);

    /// <summary>With a decimal comma and the day first.</summary>
    public ParsedValues Other { get; } = new(new(IsDayFirst: true, UsesDecimalComma: true));

    /// <summary>Whether the text parses as a number or a time, which a column's name seldom does.</summary>
    public static bool IsNumberOrTime(string text)
    {
        var parsed = new ParsedValues(default);
        parsed.Add(Encoding.UTF8.GetBytes(text), text, 0);
        return parsed.Numbers + parsed.Times > 0;
    }

    /// <summary>The text is a number among numbers, or a time among times.</summary>
    public bool IsSameKindAs(string text)
    {
        var alone = new ColumnTally();
        alone.Add(text, line: 0);
        return (IsAllNumbers && alone.IsAllNumbers) || (IsAllTimes && alone.IsAllTimes);
    }

    public void Add(string text, long line)
    {
        HasNa |= text == "NA";
        if (text.Length == 0 || FieldWriter.NullWords.Contains(text))
        {
            return;
        }

        if (MayHoldUnixTimes && UnixTimeColumn.AsIso(text) is { } time)
        {
            HasUnixTimes = true;
            text = time;
        }

        if (MayHoldUnixTimes && NumericTime.MeansNever(Encoding.UTF8.GetBytes(text)))
        {
            smallNumbers.Add(new(line, text));
            return;
        }

        Count(text, line);
    }

    /// <summary>Once all rows are added: small numbers mean "never" among Unix times, and else are numbers.</summary>
    public void Finish()
    {
        if (!HasUnixTimes)
        {
            smallNumbers.ForEach(number => Count(number.Text, number.Line));
        }

        smallNumbers.Clear();
    }

    private void Count(string text, long line)
    {
        Values++;
        Longest = Math.Max(Longest, text.Length);
        if (
            text.Equals("true", StringComparison.OrdinalIgnoreCase)
            || text.Equals("false", StringComparison.OrdinalIgnoreCase)
        )
        {
            Flags++;
        }

        HasCodes |= IsCode(text);
        HasCurrencySigns |= text.Any(letter => char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol);

        if (distinctValues.Count <= MostCategories)
        {
            distinctValues.Add(text);
        }

        var bytes = Encoding.UTF8.GetBytes(text);
        Usual.Add(bytes, text, line);
        Other.Add(bytes, text, line);
    }

    private static bool IsCode(string text)
    {
        var hasLeadingZero = text is ['0', >= '0' and <= '9', ..];
        var isPhoneNumber = text.StartsWith('+') && text.Length >= ShortestPhoneNumber;
        var isTooLong = text.Length > MostBigIntDigits;
        return hasLeadingZero || ((isPhoneNumber || isTooLong) && text.Skip(1).All(char.IsAsciiDigit));
    }
}
