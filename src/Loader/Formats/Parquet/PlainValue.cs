using Warehouse.Dialect;
using Warehouse.Dialect.Expressions;
using Warehouse.Loader.Rows;
using Warehouse.Loader.Sources;
using static System.FormattableString;

namespace Warehouse.Loader.Formats.Parquet;

/// <summary>
/// DuckDB SQL for one column of a Parquet file: its value, and the condition under which casting that value to the
/// staging type gives just what a <see cref="FieldWriter"/> would.
/// </summary>
internal sealed record PlainValue(string Value, string Condition)
{
    private const string TrimmedAscii = "[!-~]([ -~]*[!-~])?";
    private const string ShortNumber = @"-?(0|[1-9]\d{0,8})(\.\d{1,6})?";
    private const string IsoTime = @"\d{4}-\d\d-\d\d[ T]([01]\d|2[0-3]):\d\d:\d\d";
    private const int LongestIntegerText = 20;
    private const int LongestNumberText = 40;
    private const int DecimalPlacesOfAMicrosecond = 6;

    /// <summary>A double is exact within this many digits.</summary>
    private const int ExactDigits = 15;
    private const double LargestExact = 1e14;

    /// <summary>
    /// For types with no fast path, such as a time with a zone. A row is plain only where the column is NULL.
    /// </summary>
    private static readonly PlainValue Never = new("NULL", "false");

    /// <param name="column">The column's name in SQL.</param>
    /// <param name="from">The type that DuckDB reads it as.</param>
    public static PlainValue Of(string column, string from, SqlType to, ColumnDefinition definition) =>
        to switch
        {
            { IsText: true } => AsText(column, from, to),
            { Kind: SqlKind.Bit } when from == "VARCHAR" && definition is { Min: null, Max: null } => AsFlag(column),
            { IsNumber: true } => AsNumber(column, from, to, definition),
            { Kind: SqlKind.DateTime2 } => AsTime(column, from, to),
            { Kind: SqlKind.Date } when from == "DATE" => new(column, InCalendar(column)),
            _ => Never,
        };

    /// <summary>Narrows the condition to the numbers that have no more places than a decimal type.</summary>
    public PlainValue WhereNotRounded(SqlType to)
    {
        var scaled = Invariant($"CAST({Value} AS DOUBLE) * {Math.Pow(10, to.Scale):E0}");
        return Where(Invariant($"abs({scaled} - round({scaled})) <= abs({scaled}) * {NumberWriter.FloatNoise:E0}"));
    }

    private static PlainValue AsText(string column, string from, SqlType to)
    {
        if (from == "VARCHAR")
        {
            var nullWords = Sql.List(FieldWriter.NullWords.Select(Sql.Text));
            var text = new PlainValue(column, $"{Fits(column, to)} AND {column} NOT IN ({nullWords})");
            return text.WhereMatches(column, TrimmedAscii);
        }

        var digits = $"CAST({column} AS VARCHAR)";
        if (IsInteger(from))
        {
            return new(digits, to.Size >= LongestIntegerText ? "true" : Fits(digits, to));
        }

        if (IsFractional(from))
        {
            var fits = to.Size >= LongestNumberText ? "true" : Fits(digits, to);
            return new(digits, $"isfinite({column}) AND {fits}");
        }

        return Never;
    }

    private static PlainValue AsFlag(string column) =>
        new(
            $"CASE WHEN {column} IN ('Y', '1') THEN 1 WHEN {column} IN ('N', '0') THEN 0 END",
            $"{column} IN ('Y', '1', 'N', '0')"
        );

    private static PlainValue AsNumber(string column, string from, SqlType to, ColumnDefinition definition)
    {
        var (least, most) = RangeOf(to, definition);
        if (IsInteger(from))
        {
            return new(column, Invariant($"{column} BETWEEN {Math.Ceiling(least):F0} AND {Math.Floor(most):F0}"));
        }

        var throughText = $"CAST(CAST({column} AS VARCHAR) AS DOUBLE)";
        return from switch
        {
            "DOUBLE" => FromDouble(column),
            "VARCHAR" => FromDouble($"TRY_CAST({column} AS DOUBLE)").WhereMatches(column, ShortNumber),

            // These go through text, since 0.3 in four bytes is 0.30000001192 in eight.
            "FLOAT" => FromDouble(throughText),
            _ when IsFractional(from) => FromDouble(throughText).Where(FitsDouble(column)),
            _ => Never,
        };

        PlainValue FromDouble(string number) =>
            new(number, Invariant($"{number} BETWEEN {least:E16} AND {most:E16} AND {RoundsSafely(number, to)}"));
    }

    private static (double Least, double Most) RangeOf(SqlType to, ColumnDefinition definition)
    {
        var capacity = NumberWriter.CapacityOf(to);
        var placesPerUnit = Math.Pow(10, to.Scale);
        var least = Math.Max(capacity.Min, -LargestExact) / placesPerUnit;
        var most = Math.Min(capacity.Max, LargestExact) / placesPerUnit;
        least = Math.Max(least, definition.Min ?? least);
        most = Math.Min(most, definition.Max ?? most);
        if (to.IsFloat)
        {
            return (least, most);
        }

        // Bounds hold for the rounded value, so they move inwards to the nearest values that the type can store.
        return (Math.Ceiling(least * placesPerUnit) / placesPerUnit, Math.Floor(most * placesPerUnit) / placesPerUnit);
    }

    private static string RoundsSafely(string number, SqlType to)
    {
        if (to.IsFloat)
        {
            return "true";
        }

        if (to.Kind != SqlKind.Decimal)
        {
            return $"{number} = floor({number})";
        }

        // A value near a half of the last place might round either way.
        var scaled = Invariant($"{number} * {Math.Pow(10, to.Scale):E0}");
        return $"abs({scaled} - floor({scaled}) - 0.5e0) > 0.05e0";
    }

    private static PlainValue AsTime(string column, string from, SqlType to)
    {
        return from switch
        {
            "TIMESTAMP" or "TIMESTAMP_MS" or "TIMESTAMP_S" => FromTimestamp(column),
            "TIMESTAMP_NS" => FromTimestamp(
                $"CASE WHEN epoch_ns({column}) % 1000 = 0 THEN CAST({column} AS TIMESTAMP) END"
            ),
            "VARCHAR" => FromTimestamp($"TRY_CAST({column} AS TIMESTAMP)").WhereMatches(column, IsoTime),
            _ => Never,
        };

        // The time must have no more decimal places than the staging column keeps.
        PlainValue FromTimestamp(string time)
        {
            var microsecondsPerPlace = Sql.PowerOfTen(Math.Max(DecimalPlacesOfAMicrosecond - to.Scale, 0));
            return new(time, $"{InCalendar(time)} AND epoch_us({time}) % {microsecondsPerPlace} = 0");
        }
    }

    private static bool IsInteger(string type) =>
        type.TrimStart('U') is "TINYINT" or "SMALLINT" or "INTEGER" or "BIGINT";

    private static bool IsFractional(string type) =>
        type is "DOUBLE" or "FLOAT" || (type.StartsWith("DECIMAL", StringComparison.Ordinal) && type.EndsWith(')'));

    private static string Fits(string text, SqlType to) =>
        to.Size == SqlType.Max ? "true" : Invariant($"strlen({text}) <= {to.Size}");

    /// <summary>Whether a decimal has few enough digits to pass through a double unchanged.</summary>
    private static string FitsDouble(string number) =>
        Invariant($"strlen(rtrim(CAST({number} AS VARCHAR), '0')) <= {ExactDigits}");

    private static string InCalendar(string time) => $"{time} BETWEEN '1900-01-01' AND '2200-01-01'";

    private PlainValue WhereMatches(string text, string pattern) => Where($"regexp_full_match({text}, '{pattern}')");

    private PlainValue Where(string condition) => this with { Condition = $"{condition} AND {Condition}" };
}
