using System.Globalization;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Trainer;

/// <summary>The SELECT of a model's time, target, entity, features and other columns, in that order, checked against its view.</summary>
internal sealed class FeatureQuery(ModelDefinition model, IReadOnlyList<Column> columns)
{
    /// <summary>Stands for NULL among features and baselines. Asking a reader whether a value is NULL costs as much as reading it.</summary>
    public const float NullNumber = -3e38f;

    public static SqlScript For(ISession session, ModelDefinition model)
    {
        var columns = session.Describe(model.ViewName)
            ?? throw model.File.Mistake("view", $"there is no view {model.View}. Correct the name, or run `warehouse migrate` to deploy it");
        return new SqlScript(model.File.Path, new FeatureQuery(model, columns).Text());
    }

    private string Text()
    {
        var time = Name("time", model.Time, "a date or time", type => type.Kind is SqlKind.Date or SqlKind.DateTime or SqlKind.DateTime2);
        var target = Number("target", model.Target);
        string[] selected =
        [
            $"CAST({time} AS datetime2(3))",
            $"CAST({target} AS float)",
            model.Entity is null ? "CAST(NULL AS nvarchar(1))" : Label("entity", model.Entity),
            .. model.AllFeatures().Select(feature => feature.IsCategory ? Label("features", feature.Name) : Real("features", feature.Name)),
            .. model.OtherColumns().Select(column => Real(column == model.Outlier ? "outlier" : "baselines", column)),
        ];
        string[] conditions =
        [
            $"{target} IS NOT NULL",
            .. model.Where.Select(pair => string.Create(CultureInfo.InvariantCulture, $"{Number("where", pair.Key)} = {pair.Value}")),
        ];

        return $"""
            SELECT {string.Join(", ", selected.Select((expression, index) => $"{expression} AS c{index}"))}
            FROM {model.ViewName.Quoted}
            WHERE {string.Join(" AND ", conditions)};
            """;
    }

    private string Real(string key, string name) =>
        string.Create(CultureInfo.InvariantCulture, $"COALESCE(CAST({Number(key, name)} AS real), CAST({NullNumber:E0} AS real))");

    private string Number(string key, string name) => Name(key, name, "a number", type => type.Kind <= SqlKind.Float);

    private string Label(string key, string name) =>
        $"CAST({Name(key, name, "text, a whole number or a date", type => type.IsText || type.Kind is <= SqlKind.BigInt or SqlKind.Date)} AS nvarchar(4000))";

    private string Name(string key, string name, string expected, Func<SqlType, bool> fits)
    {
        var column = columns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw model.File.Mistake(key, $"{model.View} has no column '{name}'. It has {string.Join(", ", columns.Select(known => known.Name))}");
        if (!fits(column.Type))
        {
            throw model.File.Mistake(key, $"expected {expected}, but '{name}' is {column.Type}");
        }

        // Babelfish casts a bit to an integer only.
        return column.Type.Kind == SqlKind.Bit ? $"CAST({ObjectName.Quote(column.Name)} AS int)" : ObjectName.Quote(column.Name);
    }
}
