using System.Globalization;
using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Dialect;
using Warehouse.Dialect.Types;

namespace Warehouse.Server.Data.Guard;

/// <summary>
/// Bounds the functions that make a huge value from a small one. DuckDB builds such a value in one step, outside its
/// own count of memory and deaf to a cancellation, so it must be refused before it starts.
/// </summary>
internal sealed class GrowthLimits
{
    private const long MostSeriesValues = 1_000_000;
    private const int MostTextGrowth = 100;

    private decimal seriesValues;

    public static void CheckText(FunctionCall call)
    {
        // The copies of a short literal are cut at 8,000 bytes by its type.
        var isShortUnit = call.Parameters is [var unit, _] && LengthOf(unit) <= TypeLimits.MostUnicodeCharacters;
        if (call.FunctionName.Value.Is("REPLICATE") && !isShortUnit)
        {
            throw Refusal.Of(call, "To bound a query's memory, REPLICATE takes only a short text in quotes.");
        }

        if (!call.FunctionName.Value.Is("REPLACE"))
        {
            return;
        }

        var nested = new Replacements();
        call.Accept(nested);
        if (nested.Growth > MostTextGrowth)
        {
            throw Refusal.Of(
                call,
                "To bound a query's memory, REPLACE takes its new text only in quotes, "
                    + $"and may make a text at most {MostTextGrowth} times as long."
            );
        }
    }

    public void CheckSeries(TableReference series, IList<ScalarExpression> arguments)
    {
        var numbers = arguments.Select(NumberOf).ToList();
        seriesValues += numbers switch
        {
            [{ } start, { } stop] => Math.Abs(stop - start) + 1,
            [{ } start, { } stop, { } step and not 0] => Math.Floor(Math.Abs((stop - start) / step)) + 1,
            _ => MostSeriesValues + 1,
        };
        if (seriesValues > MostSeriesValues)
        {
            throw Refusal.Of(
                series,
                "To bound a query's memory, GENERATE_SERIES takes only whole numbers in digits, "
                    + $"and gives a query at most {MostSeriesValues.ToString("N0", CultureInfo.InvariantCulture)} values."
            );
        }
    }

    private static decimal? NumberOf(ScalarExpression argument) =>
        argument.Unwrapped() switch
        {
            IntegerLiteral digits when long.TryParse(digits.Value, CultureInfo.InvariantCulture, out var number) =>
                number,
            UnaryExpression { UnaryExpressionType: UnaryExpressionType.Negative } sign => -NumberOf(sign.Expression),
            _ => null,
        };

    /// <summary>Null where the length is not plain from the script.</summary>
    private static int? LengthOf(ScalarExpression text) =>
        text.Unwrapped() switch
        {
            Literal literal => literal.Value.Length,
            FunctionCall { CallTarget: null, FunctionName.Value: var name } when name.Is("CHAR") || name.Is("NCHAR") =>
                1,
            _ => null,
        };

    /// <summary>Multiplies the most by which each REPLACE in an expression can lengthen its text.</summary>
    private sealed class Replacements : TSqlFragmentVisitor
    {
        public double Growth { get; private set; } = 1;

        public override void Visit(FunctionCall node)
        {
            if (node.FunctionName.Value.Is("REPLACE") && node.Parameters is [_, var sought, var replacement])
            {
                var longest = LengthOf(replacement) ?? double.PositiveInfinity;
                Growth *= Math.Max(1, longest / Math.Max(1, LengthOf(sought) ?? 1));
            }
        }
    }
}
