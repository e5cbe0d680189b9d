namespace Warehouse.Dialect;

/// <summary>Exact arithmetic at SQL Server's precision and scale. DuckDB alone would divide in doubles.</summary>
internal static class DecimalArithmetic
{
    /// <summary>DuckDB holds up to this many digits in 64 bits, and does not widen past them unasked.</summary>
    private const int NarrowDigits = 18;

    public static Expr Apply(string symbol, Expr left, Expr right)
    {
        if (symbol == "/")
        {
            return Divide(left, right, TypeRules.Quotient(left.Type, right.Type));
        }

        if (symbol == "%")
        {
            var common = TypeRules.Common(left.Type, right.Type);
            var remainder = Arithmetic.Divide(left.To(common), right.To(common), (a, b) => $"({Unscaled(a, common, "HUGEINT")} % {Unscaled(b, common, "HUGEINT")})");
            return Scaled(remainder, TypeRules.Remainder(left.Type, right.Type));
        }

        if (symbol == "*" && left.Type.Scale + right.Type.Scale > TypeRules.MostDigits)
        {
            throw RefusalException.Unsupported("A product of decimals with more than 38 places between them");
        }

        var type = symbol == "*" ? TypeRules.Product(left.Type, right.Type) : TypeRules.Sum(left.Type, right.Type);
        var first = type.Size > NarrowDigits ? left.To(TypeRules.Decimal(TypeRules.MostDigits, left.Type.Scale)) : left;
        return Expr.Cast($"{first} {symbol} {right}", type);
    }

    /// <summary>Divides the digits as whole numbers, which cuts the quotient as SQL Server does.</summary>
    public static Expr Divide(Expr left, Expr right, SqlType type)
    {
        var shift = type.Scale - left.Type.Scale + right.Type.Scale;
        var whole = Math.Max(left.Type.Size + Math.Max(shift, 0), right.Type.Size + Math.Max(-shift, 0)) <= NarrowDigits ? "BIGINT" : "HUGEINT";
        var quotient = Arithmetic.Divide(left, right, (a, b) =>
        {
            (a, b) = (Unscaled(a, left.Type, whole), Unscaled(b, right.Type, whole));
            if (shift <= 0 || left.Type.Size + shift <= TypeRules.MostDigits)
            {
                return shift >= 0 ? $"({a} * {Sql.PowerOfTen(shift)} // {b})" : $"({a} // {b} // {Sql.PowerOfTen(-shift)})";
            }

            // Long division, in two halves, so that shifting a large dividend does not overflow 128 bits.
            var (high, low) = (Sql.PowerOfTen(shift / 2), Sql.PowerOfTen(shift - (shift / 2)));
            return Sql.Let($"({a} * {high})", b, (x, y) => $"({x} // {y} * {low} + {x} % {y} * {low} // {y})");
        });
        return Scaled(quotient, type);
    }

    private static string Unscaled(string sql, SqlType type, string whole) => type.Scale == 0
        ? $"CAST({sql} AS {whole})"
        : $"CAST(CAST({sql} AS DECIMAL({(type.Size + type.Scale < NarrowDigits ? NarrowDigits : TypeRules.MostDigits)},{type.Scale})) * {Sql.PowerOfTen(type.Scale)} AS {whole})";

    private static Expr Scaled(string digits, SqlType type) => Expr.Cast(
        type.Scale == 0 ? digits : $"CAST({digits} AS DECIMAL({(type.Size < NarrowDigits ? NarrowDigits : TypeRules.MostDigits)},0)) * CAST('0.{new string('0', type.Scale - 1)}1' AS DECIMAL({type.Scale},{type.Scale}))",
        type);
}
