using System.Text.RegularExpressions;
using Warehouse.Dialect;
using Warehouse.Loader.Formats;
using Warehouse.Loader.Sources;
using Warehouse.Loader.Values;

namespace Warehouse.Loader.Scaffolding;

/// <summary>
/// One column of a sample file, with the SQL type and the role (id, measure or category) that its values suggest.
/// </summary>
/// <param name="OtherName">What the source must call it, where its name would not find it in the header.</param>
/// <param name="Numbers">Its values in the file's spelling of numbers.</param>
/// <param name="Times">Its values in the file's order of day and month.</param>
internal sealed partial record SubjectColumn(
    FileColumn Header,
    string Name,
    string? OtherName,
    ColumnTally Tally,
    ParsedValues Numbers,
    ParsedValues Times
)
{
    /// <summary>A text column has room for this many times its longest value in the sample.</summary>
    private const int TextHeadroom = 4;

    private const int EmptyColumnSize = 400;

    /// <summary>In a column that the user chose, this share of the values must parse.</summary>
    private const int LeastParsedPercent = 95;

    private const int FirstYearOfCentury = 2000;

    private static readonly int[] TextSizes = [100, 400, 1000, 4000];
    private static readonly string[] UnitOfEachKind = ["°C", "m", "km/h", "s"];

    /// <summary>
    /// The user says that it is a number or a time, so a few values that are not are left to be rejected.
    /// </summary>
    public bool IsChosen { get; init; }

    /// <summary>The user says that its values are names, so they must not be rounded as floats.</summary>
    public bool IsLabel { get; init; }

    /// <summary>Its place in the header, from 0.</summary>
    public int Position { get; init; }

    public SqlType Type =>
        this switch
        {
            { Tally.Values: 0 } => new(SqlKind.NVarChar, EmptyColumnSize),
            _ when Header.Type == "BOOLEAN" || Tally.Flags == Tally.Values => SqlType.Bit,
            _ when IsEnough(Times.Times) => TimeType,
            _ when IsLabel && NumberType == SqlType.Float => TextType,
            _ when IsEnough(Numbers.Numbers) && (IsChosen || !IsCode) => NumberType,
            _ => TextType,
        };

    /// <summary>The T-SQL for its value as a float. Babelfish casts a bit to an integer only.</summary>
    public string AsFloat =>
        Type.Kind == SqlKind.Bit ? $"CAST(CAST({Name} AS int) AS float)" : $"CAST({Name} AS float)";

    public bool IsId => IdName().IsMatch(Name) && (Type.IsText || Type.IsInteger);

    /// <summary>The words in the brackets of a number's header.</summary>
    public string? Unit => Type.IsNumber ? HeaderName.Parse(Header.Name).Unit : null;

    /// <summary>
    /// Its years have two digits, and they are of births or reach into the last century. Such a date is not in the
    /// future, though one of expiry may be.
    /// </summary>
    public bool HasShortPastYears =>
        Type.IsTemporal && Times.FirstShortYear is { } year && (year < FirstYearOfCentury || BirthName().IsMatch(Name));

    /// <summary>A number that it makes sense to average.</summary>
    public bool IsMeasure => Type.IsNumber && !IsId && Header.Name.Length > 0;

    /// <summary>Text or an id with few distinct values, each of which comes twice or more on average.</summary>
    public bool IsCategory =>
        (Type.IsText || IsId)
        && Tally.Distinct is > 1 and <= ColumnTally.MostCategories
        && Tally.Distinct * 2 <= Tally.Values;

    /// <summary>The value that keeps a column of nearly all numbers or times from being one.</summary>
    public SampleValue? Outlier
    {
        get
        {
            var isTextOnPurpose = (IsCode || IsLabel) && Times.Times == 0;
            if (!Type.IsText || isTextOnPurpose)
            {
                return null;
            }

            if (IsMajority(Numbers.Numbers))
            {
                return Numbers.FirstUnparsed;
            }

            return IsMajority(Times.Times) ? Times.FirstUnparsed : null;
        }
    }

    private bool IsCode => Tally.HasCodes || CodeName().IsMatch(Name);

    public SqlType TimeType =>
        Times switch
        {
            { HasTimeOfDay: false } => SqlType.Date,
            { HasMicroseconds: true } => new(SqlKind.DateTime2, Scale: 6),
            _ => new(SqlKind.DateTime2, Scale: 3),
        };

    private SqlType NumberType => Numbers.HasFractions || MayGainFractions ? SqlType.Float : SqlType.BigInt;

    /// <summary>Money may have cents in the next file, and a measure may come in another unit.</summary>
    private bool MayGainFractions => Tally.HasCurrencySigns || MoneyName().IsMatch(Name) || HasConvertibleUnit;

    private bool HasConvertibleUnit =>
        HeaderName.Parse(Header.Name).Unit is { } unit
        && UnitOfEachKind.Any(known => Units.TryConvert(unit, known, out _));

    public SqlType TextType =>
        new(SqlKind.NVarChar, TextSizes.FirstOrDefault(size => size >= Tally.Longest * TextHeadroom, SqlType.Max));

    private bool IsMajority(long parsed) => parsed * 2 > Tally.Values;

    /// <summary>Whether so many parsed values give the column their type.</summary>
    private bool IsEnough(long parsed) =>
        parsed == Tally.Values || (IsChosen && parsed * 100 >= Tally.Values * LeastParsedPercent);

    [GeneratedRegex("(^|_)(id|key|no|uuid|guid)$")]
    private static partial Regex IdName();

    /// <summary>These may start with a zero in the next file, though none does in the sample.</summary>
    [GeneratedRegex(
        "(^|_)(zip|zipcode|postcode|plz|code|phone|sku|account|acct|fips|isbn|ean|upc|barcode)(_(no|number))?$"
    )]
    private static partial Regex CodeName();

    [GeneratedRegex("(^|_)(amount|amt|price|cost|fee|charge|revenue|profit|balance|salary|tax|usd|eur|gbp)s?$")]
    private static partial Regex MoneyName();

    [GeneratedRegex("birth|(^|_)(born|dob)($|_)")]
    private static partial Regex BirthName();
}
