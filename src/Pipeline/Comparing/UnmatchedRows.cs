using System.Globalization;
using Warehouse.Database.Embedded.Interpreting;
using Warehouse.Dialect.Expressions;

namespace Warehouse.Pipeline.Comparing;

/// <summary>
/// Finds the rows of the DuckDB views rows_before and rows_after that the other lacks, and keeps them in the table
/// unmatched. Its column side is -1 for a row of the first and 1 for a row of the second.
/// </summary>
internal sealed class UnmatchedRows(Commands commands, IReadOnlyList<ComparedColumn> columns)
{
    private const int ExamplesOfEachKind = 3;

    // Floats are sorted by this many decimals, so that noise in one column does not decide the order of the next.
    private const int SortedDecimals = 6;

    private readonly string aliases = Sql.List(columns.Select(column => column.Alias));

    public void Find()
    {
        commands.Execute(
            $"""
            CREATE OR REPLACE TABLE unmatched AS
            SELECT CAST(sign(surplus) AS INTEGER) AS side, {aliases},
                unnest(range(abs(surplus))) AS copy_number, CAST(NULL AS BIGINT) AS pair_id
            FROM (
                SELECT {aliases}, CAST(sum(side) AS BIGINT) AS surplus
                FROM (SELECT -1 AS side, * FROM rows_before UNION ALL SELECT 1, * FROM rows_after)
                GROUP BY {aliases}
                HAVING sum(side) <> 0
            )
            """
        );

        var floats = columns.Where(column => column.IsFloat).ToList();
        if (floats.Count == 0)
        {
            return;
        }

        // Rows are first paired where their floats round alike, and then in order, for those on a rounding boundary.
        var exact = columns.Except(floats).Select(column => column.Alias).ToList();
        RemoveClosePairs([.. exact, .. floats.Select(Rounded)], floats);
        RemoveClosePairs(exact, floats);
    }

    /// <summary>Pairs the rows that have the same key, and gives the number of pairs.</summary>
    public long PairBy(IEnumerable<ComparedColumn> keys)
    {
        var pairs = Pairs([.. keys.Select(key => key.Alias)], order: aliases, condition: "true");
        commands.Execute(
            $"""
            UPDATE unmatched SET pair_id = paired.pair_id
            FROM (SELECT unnest([earlier_id, later_id]) AS row_id, earlier_id AS pair_id FROM ({pairs})) AS paired
            WHERE unmatched.rowid = paired.row_id
            """
        );
        return (long)commands.Scalar("SELECT count(pair_id) FROM unmatched WHERE side = 1")!;
    }

    public long CountOnlyIn(Side side) => (long)commands.Scalar($"SELECT count(*) FROM unmatched WHERE {Only(side)}")!;

    public List<ExampleRow> Examples()
    {
        var firstPairs = $"""
            SELECT pair_id FROM unmatched WHERE side = 1 AND pair_id IS NOT NULL
            ORDER BY {aliases} LIMIT {ExamplesOfEachKind}
            """;
        return
        [
            .. Read($"{Only(Side.Before)} ORDER BY {aliases} LIMIT {ExamplesOfEachKind}", isChanged: false),
            .. Read($"{Only(Side.After)} ORDER BY {aliases} LIMIT {ExamplesOfEachKind}", isChanged: false),
            .. Read($"pair_id IN ({firstPairs}) ORDER BY pair_id, side", isChanged: true),
        ];
    }

    private static string Only(Side side) => $"side = {(side == Side.Before ? -1 : 1)} AND pair_id IS NULL";

    private static string Rounded(ComparedColumn column) =>
        $"TRY_CAST(round({column.Alias}, {SortedDecimals}) AS FLOAT)";

    private static string AreClose(ComparedColumn column)
    {
        var earlier = $"earlier.{column.Alias}";
        var later = $"later.{column.Alias}";
        var tolerance = column.Tolerance.ToString("E0", CultureInfo.InvariantCulture);
        return $"({earlier} IS NOT DISTINCT FROM {later} "
            + $"OR abs({earlier} - {later}) <= {tolerance} * greatest(1, abs({earlier})))";
    }

    /// <summary>Within each group, pairs the nth row of one side with the nth of the other.</summary>
    private static string Pairs(List<string> groups, string order, string condition)
    {
        var group = $"row({Sql.List(groups.Prepend("0"))})";
        return $"""
            WITH ranked AS (
                SELECT rowid AS row_id, *, dense_rank() OVER (ORDER BY {group}) AS group_id,
                    row_number() OVER (PARTITION BY {Sql.List(groups.Prepend("side"))} ORDER BY {order}) AS place
                FROM unmatched
            )
            SELECT earlier.row_id AS earlier_id, later.row_id AS later_id
            FROM ranked AS earlier
            JOIN ranked AS later ON later.group_id = earlier.group_id AND later.place = earlier.place
            WHERE earlier.side = -1 AND later.side = 1 AND {condition}
            """;
    }

    private void RemoveClosePairs(List<string> groups, List<ComparedColumn> floats)
    {
        var order = Sql.List([.. floats.Select(Rounded), .. floats.Select(column => column.Alias)]);
        var pairs = Pairs(groups, order, string.Join(" AND ", floats.Select(AreClose)));
        commands.Execute(
            $"DELETE FROM unmatched WHERE rowid IN (SELECT unnest([earlier_id, later_id]) FROM ({pairs}))"
        );
    }

    private IEnumerable<ExampleRow> Read(string filter, bool isChanged)
    {
        var values = Sql.List(columns.Select(column => $"CAST({column.Alias} AS VARCHAR)"));
        return commands
            .Query($"SELECT side = 1, {values} FROM unmatched WHERE {filter}")
            .Select(row => new ExampleRow(
                row.First() is true ? Side.After : Side.Before,
                isChanged,
                [.. row.Skip(1).Cast<string?>()]
            ));
    }
}
