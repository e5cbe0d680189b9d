using Warehouse.Dialect;
using Warehouse.Dialect.Expressions;
using Warehouse.Pipeline.Verifying;

namespace Warehouse.Pipeline.Comparing;

/// <summary>A column that both sides have, and the DuckDB SQL that brings its two types to one.</summary>
/// <param name="Alias">Its name inside the comparison, where a user's name could clash with the comparison's.</param>
internal sealed record ComparedColumn(string Alias, Column Before, Column After)
{
    // A real holds about seven digits.
    private const double RealTolerance = 1e-6;
    private const int MostDecimalDigits = 38;

    public string Name => After.Name;

    public bool IsNumber => Before.Type.IsNumber && After.Type.IsNumber;

    public bool IsFloat => IsNumber && (Before.Type.IsFloat || After.Type.IsFloat);

    /// <summary>How far apart two values may be, as a share of their size, or of 1 if they are smaller.</summary>
    public double Tolerance =>
        Before.Type.Kind == SqlKind.Real || After.Type.Kind == SqlKind.Real
            ? RealTolerance
            : RowComparison.RelativeTolerance;

    public string Selected => $"CAST({Sql.Name(Name)} AS {CommonType()}) AS {Alias}";

    private string CommonType()
    {
        if (IsFloat)
        {
            return "DOUBLE";
        }

        if (IsNumber)
        {
            var scale = Math.Max(Before.Type.Scale, After.Type.Scale);
            var isWhole = Before.Type.Kind <= SqlKind.BigInt && After.Type.Kind <= SqlKind.BigInt;
            return isWhole ? "BIGINT" : $"DECIMAL({MostDecimalDigits}, {scale})";
        }

        if (Before.Type.Kind == SqlKind.Date && After.Type.Kind == SqlKind.Date)
        {
            return "DATE";
        }

        return HasDay(Before.Type) && HasDay(After.Type) ? "TIMESTAMP" : "VARCHAR";
    }

    private static bool HasDay(SqlType type) => type.CountsDays || type.Kind is SqlKind.Date or SqlKind.DateTime2;
}
