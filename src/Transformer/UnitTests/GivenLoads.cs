using System.Globalization;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Transformer.UnitTests;

/// <summary>
/// Adds to a test's given rows the bookkeeping that a real run would have: their loads are in the journal and are new,
/// and their days and loads have changed. What a test gives of those tables itself is kept.
/// </summary>
internal static class GivenLoads
{
    private const string LoadId = "load_id";

    private static readonly ObjectName Journal = new("meta", "file_load");
    private static readonly DateTime FirstLoadTime = new(2000, 1, 1);

    /// <param name="usualSource">The source of a load that no given staging row has.</param>
    public static List<TestRows> AddTo(IReadOnlyList<TestRows> given, string usualSource, ISession session)
    {
        var staged = given.Where(table => table.Name.IsIn("staging")).ToList();
        NumberLines(staged);

        var loads = staged
            .Union(given)
            .SelectMany(table => LoadsOf(table, table.Name.IsIn("staging") ? table.Name.Name : usualSource))
            .DistinctBy(load => load.Id)
            .OrderBy(load => load.Id)
            .ToList();
        var givenEntries = given.Where(table => table.Name == Journal).SelectMany(table => table.Rows).ToList();
        TestRows[] bookkeeping =
        [
            Table("transform_scope", loads.Select(ScopeRow)),
            Table("changed_load", loads.Select(load => new TestRow { [LoadId] = Text(load.Id) })),
            Table("changed_day", DaysOf(given).Select(day => new TestRow { ["calendar_on"] = day })),
        ];
        return
        [
            Table(Journal.Name, loads.Select((load, place) => JournalRow(load, place, givenEntries))),
            .. given.Where(table => table.Name != Journal).UnionBy(bookkeeping, table => table.Name),
        ];

        TestRows Table(string name, IEnumerable<TestRow> rows) =>
            new(new("meta", name), session.Describe(new("meta", name))!, [.. rows]);
    }

    /// <summary>A staging row that names no load or line is in its table's one load, on a line of its own.</summary>
    private static void NumberLines(List<TestRows> staged)
    {
        foreach (var (tablePlace, table) in staged.Index())
        {
            foreach (var (rowPlace, row) in table.Rows.Index())
            {
                row.TryAdd(LoadId, Text(tablePlace + 1));
                row.TryAdd("line_number", Text(rowPlace + 1));
            }
        }
    }

    private static IEnumerable<GivenLoad> LoadsOf(TestRows table, string source)
    {
        var column = table.Columns.FirstOrDefault(column => column.Name.Is(LoadId) && column.Type == SqlType.Int);
        if (column is null)
        {
            return [];
        }

        var unstated = column.IsNullable ? null : TestValues.Neutral(column.Type);
        return table
            .Rows.Select(row => row.GetValueOrDefault(LoadId, unstated))
            .OfType<string>()
            .CountBy(id => int.Parse(id, CultureInfo.InvariantCulture))
            .Select(load => new GivenLoad(load.Key, source, load.Value));
    }

    private static IEnumerable<string> DaysOf(IEnumerable<TestRows> given) =>
        given
            .SelectMany(table =>
                table
                    .Columns.Where(column => column.Type.IsTemporal && column.Type.Kind != SqlKind.Time)
                    .SelectMany(_ => table.Rows, (column, row) => row.GetValueOrDefault(column.Name))
            )
            .OfType<string>()
            .Select(time => time.Split(' ').First())
            .Distinct();

    private static TestRow ScopeRow(GivenLoad load) =>
        new()
        {
            [LoadId] = Text(load.Id),
            ["source"] = load.Source,
            ["is_held"] = "1",
            ["is_changed"] = "1",
        };

    /// <summary>Names and times rise with the id, so a later load is the newer by either.</summary>
    private static TestRow JournalRow(GivenLoad load, int place, List<TestRow> givenEntries)
    {
        var row = new TestRow
        {
            [LoadId] = Text(load.Id),
            ["source"] = load.Source,
            ["file_name"] = $"load_{load.Id:D6}.csv",
            ["status"] = "loaded",
            ["rows_read"] = Text(load.Rows),
            ["rows_loaded"] = Text(load.Rows),
            ["started_at"] = FirstLoadTime.AddDays(place).ToString("s", CultureInfo.InvariantCulture),
        };
        foreach (
            var (column, value) in givenEntries.Find(entry => entry.GetValueOrDefault(LoadId, "0") == row[LoadId]) ?? []
        )
        {
            row[column] = value;
        }

        return row;
    }

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);

    private sealed record GivenLoad(int Id, string Source, int Rows);
}
