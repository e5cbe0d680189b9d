using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Scripts.Partitions;

/// <summary>The tables in one query's FROM, and which of them its conditions tie to the same partition.</summary>
internal sealed class QueryScope(QueryScope? outer)
{
    private readonly List<Source> sources = [];

    public int Count => sources.Count;

    public bool IsPartitioned => Partitioned.Any();

    /// <summary>Whether each of its rows is made from one partition.</summary>
    public bool IsTiedTogether => Partitioned.Select(source => source.Root).Distinct().Count() <= 1;

    /// <summary>Whether it reads only the partition of the outer query's row.</summary>
    public bool IsTiedToOuter =>
        Partitioned.Any(source => OuterSources.Any(outerSource => outerSource.Root == source.Root));

    private IEnumerable<Source> Partitioned => sources.Where(source => source.Rows.IsPartitioned);

    private IEnumerable<Source> OuterSources => outer is null ? [] : outer.sources.Concat(outer.OuterSources);

    public void Add(string alias, PartitionedRows rows) => sources.Add(new(alias, rows));

    public bool Has(string alias) => sources.Exists(source => source.Alias.Is(alias));

    public bool IsPartitionedIn(Range range) => sources[range].Exists(source => source.Rows.IsPartitioned);

    /// <summary>An outer join may leave these tables' keys NULL, so they no longer tell a row's partition.</summary>
    public void MakeOptional(Range range) => sources[range].ForEach(source => source.IsOptional = true);

    public bool IsKey(ScalarExpression expression) => SourceOfKey(expression) is { IsOptional: false };

    public IEnumerable<KeyColumn> KeysOf(SelectStarExpression star) =>
        sources
            .Where(source => !source.IsOptional)
            .Where(source => star.Qualifier is null || source.Alias.Is(star.Qualifier.Identifiers[^1].Value))
            .SelectMany(source => source.Rows.Keys)
            .Select(key => key with { Position = null });

    /// <summary>Ties the tables whose keys the condition requires to be equal.</summary>
    public void Tie(BooleanExpression? condition)
    {
        switch (condition)
        {
            case BooleanParenthesisExpression brackets:
                Tie(brackets.Expression);
                break;
            case BooleanBinaryExpression { BinaryExpressionType: BooleanBinaryExpressionType.And } both:
                Tie(both.FirstExpression);
                Tie(both.SecondExpression);
                break;
            case BooleanComparisonExpression { ComparisonType: BooleanComparisonType.Equals } equality:
                Tie(SourceOfKey(equality.FirstExpression), SourceOfKey(equality.SecondExpression));
                break;
        }
    }

    /// <summary>The column that an expression gives as it is, or cut to its day.</summary>
    public static ColumnReferenceExpression? ColumnOf(ScalarExpression? expression) =>
        expression switch
        {
            ColumnReferenceExpression { MultiPartIdentifier: not null } column => column,
            ParenthesisExpression brackets => ColumnOf(brackets.Expression),
            CastCall cast when IsDate(cast.DataType) => ColumnOf(cast.Parameter),
            ConvertCall { Style: null } convert when IsDate(convert.DataType) => ColumnOf(convert.Parameter),
            _ => null,
        };

    public static string? ColumnNameOf(ScalarExpression? expression) =>
        ColumnOf(expression)?.MultiPartIdentifier.Identifiers[^1].Value;

    private static bool IsDate(DataTypeReference type) =>
        type is SqlDataTypeReference { SqlDataTypeOption: SqlDataTypeOption.Date };

    private static void Tie(Source? first, Source? second)
    {
        if (first is not null && second is not null && first.Root != second.Root)
        {
            first.Root.TiedTo = second.Root;
        }
    }

    private Source? SourceOfKey(ScalarExpression expression) =>
        ColumnOf(expression)?.MultiPartIdentifier.Identifiers switch
        {
            [var column] => sources.Find(source => source.Rows.HasKey(column.Value)),
            [.., var alias, var column] when Named(alias.Value) is { } source && source.Rows.HasKey(column.Value) =>
                source,
            _ => null,
        };

    private Source? Named(string alias) =>
        sources.Concat(OuterSources).FirstOrDefault(source => source.Alias.Is(alias));

    private sealed class Source(string alias, PartitionedRows rows)
    {
        public string Alias => alias;

        public PartitionedRows Rows => rows;

        public bool IsOptional { get; set; }

        public Source? TiedTo { get; set; }

        /// <summary>The same for all tables that are tied to each other.</summary>
        public Source Root => TiedTo?.Root ?? this;
    }
}
