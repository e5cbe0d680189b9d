using Warehouse.Dialect;

namespace Warehouse.Loader.Scaffolding.Updating;

/// <summary>Chooses the type that holds both what a column holds now and what a later file has for it.</summary>
internal static class WiderTypes
{
    private const int MostDecimalDigits = 18;
    private const int MicrosecondDigits = 6;

    /// <summary>
    /// The stored type itself if the file's values fit it. Dates never become text, since the subject's views count
    /// by them.
    /// </summary>
    public static SqlType For(SqlType stored, SubjectColumn column)
    {
        if (column.Tally.Values == 0)
        {
            return stored;
        }

        return stored switch
        {
            { IsText: true } => ForText(stored, column),
            { IsTemporal: true } => ForTime(stored, column),
            { Kind: SqlKind.Bit } => ForFlag(column),
            { IsNumber: true } => ForNumber(stored, column),
            _ => stored,
        };
    }

    /// <summary>Whether the file's values are of the stored kind: text, times, flags or numbers.</summary>
    public static bool IsSameKind(SqlType stored, SubjectColumn column) =>
        stored switch
        {
            _ when column.Tally.Values == 0 => false,
            { IsText: true } => column.Type.IsText,
            { IsTemporal: true } => column.Type.IsTemporal,
            { Kind: SqlKind.Bit } => column.Type.Kind == SqlKind.Bit,
            _ => HoldsOnlyNumbers(column),
        };

    private static bool HoldsOnlyNumbers(SubjectColumn column) =>
        column.Numbers.Numbers == column.Tally.Values && !column.Tally.HasCodes;

    private static SqlType ForText(SqlType stored, SubjectColumn column) =>
        stored.Size == SqlType.Max || column.Tally.Longest <= stored.Size ? stored : column.TextType;

    private static SqlType ForTime(SqlType stored, SubjectColumn column)
    {
        var gainsTime = stored.Kind == SqlKind.Date && column.Times.HasTimeOfDay;
        var gainsDigits =
            stored is { Kind: SqlKind.DateTime2, Scale: < MicrosecondDigits } && column.Times.HasMicroseconds;
        return gainsTime || gainsDigits ? column.TimeType : stored;
    }

    private static SqlType ForFlag(SubjectColumn column)
    {
        if (HoldsOnlyNumbers(column))
        {
            return column.Numbers.IsZeroOrOne ? SqlType.Bit : column.Type;
        }

        return column.Tally.FitsBit ? SqlType.Bit : column.TextType;
    }

    private static SqlType ForNumber(SqlType stored, SubjectColumn column)
    {
        if (!HoldsOnlyNumbers(column))
        {
            return column.TextType;
        }

        var numbers = column.Numbers;
        if (stored.Kind == SqlKind.Decimal)
        {
            return ForDecimal(stored, numbers);
        }

        if (!stored.IsInteger)
        {
            return stored;
        }

        if (numbers.MostDecimalPlaces > 0 || numbers.Largest > long.MaxValue)
        {
            return SqlType.Float;
        }

        var fits = stored.Kind switch
        {
            SqlKind.TinyInt => numbers.Largest <= byte.MaxValue && !numbers.HasNegatives,
            SqlKind.SmallInt => numbers.Largest <= short.MaxValue,
            SqlKind.Int => numbers.Largest <= int.MaxValue,
            _ => true,
        };
        return fits ? stored : SqlType.BigInt;
    }

    private static SqlType ForDecimal(SqlType stored, ParsedValues numbers)
    {
        var places = Math.Max(stored.Scale, numbers.MostDecimalPlaces);
        var digitsNeeded = (int)Math.Log10(Math.Max(numbers.Largest, 1)) + 1;
        var wholeDigits = Math.Max(stored.Size - stored.Scale, digitsNeeded);
        if (places == stored.Scale && wholeDigits + places <= stored.Size)
        {
            return stored;
        }

        return digitsNeeded + places <= MostDecimalDigits
            ? new(SqlKind.Decimal, MostDecimalDigits, places)
            : SqlType.Float;
    }
}
