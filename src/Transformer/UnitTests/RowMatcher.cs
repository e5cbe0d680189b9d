namespace Warehouse.Transformer.UnitTests;

/// <summary>
/// Pairs each expected row with an actual row of its own, in any order. A row is compared on the columns that it
/// names, so one actual row may suit several, and a pair is undone where that lets more rows find one.
/// </summary>
internal sealed class RowMatcher
{
    private readonly TestRows expected;
    private readonly IReadOnlyList<TestRow> actual;
    private readonly Dictionary<TestRow, TestRow> expectedByActual = [];

    public RowMatcher(TestRows expected, IReadOnlyList<TestRow> actual)
    {
        this.expected = expected;
        this.actual = actual;
        foreach (var row in expected.Rows)
        {
            TryPair(row, tried: []);
        }
    }

    public IEnumerable<TestRow> Missing => expected.Rows.Except(expectedByActual.Values);

    public IEnumerable<TestRow> Unexpected => actual.Except(expectedByActual.Keys);

    private bool TryPair(TestRow wanted, HashSet<TestRow> tried)
    {
        foreach (var candidate in actual.Where(row => Suits(wanted, row)).OrderBy(expectedByActual.ContainsKey))
        {
            var isUntried = tried.Add(candidate);
            if (isUntried && TryFree(candidate, tried))
            {
                expectedByActual[candidate] = wanted;
                return true;
            }
        }

        return false;
    }

    private bool TryFree(TestRow candidate, HashSet<TestRow> tried) =>
        !expectedByActual.TryGetValue(candidate, out var holder) || TryPair(holder, tried);

    private bool Suits(TestRow wanted, TestRow row) =>
        expected
            .Columns.Where(column => wanted.ContainsKey(column.Name))
            .All(column => TestValues.AreEqual(wanted[column.Name], row[column.Name], column.Type));
}
