using System.Globalization;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Data;

/// <summary>
/// Builds the T-SQL that reads a model's feature view. Each column that the definition names is checked against the
/// view, and a mistake is reported under the definition's key.
/// </summary>
internal sealed class FeatureQuery(ISession session, ModelDefinition model)
{
    /// <summary>
    /// Stands for NULL among the numbers. Asking a reader whether a value is NULL costs as much as reading it.
    /// </summary>
    public const float NullNumber = -3e38f;

    // Where each value is in a row of Select. The features and the other columns follow the entity.
    public const int TimeOrdinal = 0;
    public const int TargetOrdinal = 1;
    public const int EntityOrdinal = 2;

    private readonly IReadOnlyList<Column> columns = session.Describe(model.ViewName)
        ?? throw model.File.Mistake(
            "view",
            $"there is no view {model.View}. Correct the name, or run `warehouse migrate` to deploy it"
        );

    public string Time => $"CAST({CheckedColumn("time", model.Time, "a date or time", IsTime)} AS datetime2(3))";

    public string Target => $"CAST({Number("target", model.Target)} AS float)";

    public string Entity => model.Entity is null ? "CAST(NULL AS nvarchar(1))" : Label("entity", model.Entity);

    public string TotalName => model.TotalBy is null ? "CAST(NULL AS nvarchar(1))" : Label("total_by", model.TotalBy);

    private string IsToScore =>
        model.ToScore is null ? $"{Target} IS NULL" : $"{Number("to_score", model.ToScore)} = 1";

    /// <summary>The FROM and WHERE clauses for the rows that have a target.</summary>
    /// <param name="isFrom">Whether to leave out the rows before the parameter <c>@from</c>.</param>
    public string Known(bool isFrom)
    {
        var hasTarget = $"{Target} IS NOT NULL";
        return isFrom ? From(hasTarget, $"{Time} >= @from") : From(hasTarget);
    }

    /// <summary>The FROM and WHERE clauses for the rows to predict.</summary>
    public string ToScore() => From(IsToScore);

    /// <summary>The FROM and WHERE clauses for all the rows from the parameter <c>@from</c> on.</summary>
    public string Since() => From($"{Time} >= @from");

    /// <summary>The time, target, entity, features and other columns, in that order.</summary>
    /// <param name="rows"><see cref="Known"/>, <see cref="ToScore"/> or <see cref="Since"/>.</param>
    public SqlScript Select(string rows)
    {
        string[] selected =
        [
            Time,
            $"COALESCE({Target}, 0)",
            Entity,
            .. model
                .AllFeatures()
                .Select(feature =>
                    feature.IsCategory ? Label("features", feature.Name) : Real("features", feature.Name)
                ),
            .. model.OtherColumns().Select(column => Real(KeyOf(column), column)),
            .. model.LabelColumns().Select(column => Label(KeyOf(column), column)),
        ];
        var selectList = string.Join(", ", selected.Select((expression, index) => $"{expression} AS c{index}"));
        return new SqlScript(model.File.Path, $"SELECT {selectList}\n{rows};");
    }

    private static bool IsTime(SqlType type) =>
        type.Kind is SqlKind.Date or SqlKind.SmallDateTime or SqlKind.DateTime or SqlKind.DateTime2;

    private static bool IsNumber(SqlType type) => type.Kind <= SqlKind.Float;

    private static bool IsLabel(SqlType type) => type.IsText || type.Kind is <= SqlKind.BigInt or SqlKind.Date;

    /// <summary>The key of the definition that names a column which is no feature.</summary>
    private string KeyOf(string column) =>
        column switch
        {
            _ when column == model.Outlier => "outlier",
            _ when column == model.TotalBy => "total_by",
            _ when column == model.Conditions => "conditions",
            _ when model.ChangingColumns().Contains(column) => "features",
            _ => "baselines",
        };

    private string From(params string[] conditions)
    {
        var filters = model.Where.Select(pair =>
            string.Create(CultureInfo.InvariantCulture, $"{Number("where", pair.Key)} = {pair.Value}")
        );
        return $"FROM {model.ViewName.Quoted} WHERE {string.Join(" AND ", conditions.Concat(filters))}";
    }

    private string Real(string key, string name) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"COALESCE(CAST({Number(key, name)} AS real), CAST({NullNumber:E0} AS real))"
        );

    private string Number(string key, string name) => CheckedColumn(key, name, "a number", IsNumber);

    private string Label(string key, string name) =>
        $"CAST({CheckedColumn(key, name, "text, a whole number or a date", IsLabel)} AS nvarchar(4000))";

    private string CheckedColumn(string key, string name, string expected, Func<SqlType, bool> fits)
    {
        var column = columns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (column is null)
        {
            var names = string.Join(", ", columns.Select(known => known.Name));
            throw model.File.Mistake(key, $"{model.View} has no column '{name}'. It has {names}");
        }

        if (!fits(column.Type))
        {
            throw model.File.Mistake(key, $"expected {expected}, but '{name}' is {column.Type}");
        }

        // Babelfish casts a bit to an integer only.
        return column.Type.Kind == SqlKind.Bit
            ? $"CAST({ObjectName.Quote(column.Name)} AS int)"
            : ObjectName.Quote(column.Name);
    }
}
