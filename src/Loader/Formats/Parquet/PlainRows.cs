using System.Text;
using Warehouse.Dialect;
using Warehouse.Dialect.Expressions;
using Warehouse.Loader.Rows;
using Warehouse.Loader.Sources;
using static System.FormattableString;

namespace Warehouse.Loader.Formats.Parquet;

/// <summary>
/// The fast path for Parquet: DuckDB SQL that selects the rows whose values need no cleaning and cannot be rejected, so
/// that the engine can copy them itself. Any other row fails the condition, and goes to the <see cref="RowTyper"/>.
/// PlainRowsTests holds the two ways equal.
/// </summary>
internal sealed record PlainRows(string From, IReadOnlyList<string> Values, string Condition)
{
    /// <summary>A comma, or two points as in 1.234.567.</summary>
    private const string SignOfDecimalComma = @",|\..*\.";

    /// <summary>Null where the file's values need converting or watching, so that every row must be typed.</summary>
    /// <param name="columns">load_id, line_number, and then the definition's.</param>
    public static PlainRows? Of(ParquetFile file, Binding binding, IReadOnlyList<Column> columns, string? unitSystem)
    {
        if (binding.Source.Definition.Stated.Count > 0 || binding.IsUtc)
        {
            return null;
        }

        // A total is known by the sum of the other rows, so none may bypass that sum.
        if (TotalsRows.IsLabel(Encoding.UTF8.GetBytes(file.LastLabel())))
        {
            return null;
        }

        List<string> values = [];
        List<string> conditions = ["true"];
        foreach (var (index, definition) in binding.Source.Definition.Columns.Index())
        {
            if (!binding.Has(index))
            {
                values.Add("NULL");
                continue;
            }

            if (definition.IsHourly || binding.ConversionOf(index, unitSystem) is not null)
            {
                return null;
            }

            var field = binding.Fields[index];
            var name = ParquetFile.Column(field);
            var target = columns[StagingLayout.FirstValue + index];
            var fileType = file.Columns[field].Type!;
            var isText = fileType is "VARCHAR" or "BLOB";
            if (isText && target.Type.IsNumber && file.AnyMatches(field, SignOfDecimalComma))
            {
                // The decimal mark is decided by counting all the file's numbers, so none may bypass the count.
                return null;
            }

            // A copied row is taken as proof that this is no daily file, and a NULL time proves nothing.
            var mayHoldOnlyDays = target.Type.Kind == SqlKind.DateTime2 && (isText || fileType == "DATE");
            var isRequired = definition.IsRequired || !target.IsNullable || mayHoldOnlyDays;
            var plain = PlainValue.Of(name, fileType, target.Type, definition);
            if (!binding.Source.IsBuiltIn && target.Type.Kind == SqlKind.Decimal)
            {
                // The user is warned of each rounded value, so none may bypass the count.
                plain = plain.WhereNotRounded(target.Type);
            }

            // TLC writes an unknown flag as a space, in most rows of some files.
            var isFlagInText = fileType == "VARCHAR" && target.Type.Kind == SqlKind.Bit;
            var isNull = isFlagInText ? $"{name} IS NULL OR {name} IN ('', ' ')" : $"{name} IS NULL";
            values.Add(Sql.Cast(plain.Value, target.Type));
            conditions.Add(
                isRequired ? $"({name} IS NOT NULL AND {plain.Condition})" : $"({isNull} OR ({plain.Condition}))"
            );
        }

        return new(file.Rows, values, string.Join(" AND ", conditions));
    }

    public string Select(int loadId) =>
        Invariant($"SELECT {loadId}, file_row_number + 1, {Sql.List(Values)} FROM {From} WHERE {Condition}");
}
