using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Transformer.UnitTests;

namespace Warehouse.Transformer.Tests;

public sealed class UnitTestRunnerTests
{
    private const string Tables = """
        CREATE TABLE staging.sales (
            load_id int NOT NULL, line_number bigint NOT NULL, sold_on date NOT NULL,
            item nvarchar(5) NULL, price decimal(5, 2) NULL);
        CREATE TABLE core.sale (item nvarchar(5) NULL);
        CREATE TABLE core.sale_day (sold_on date NOT NULL);
        CREATE TABLE core.price_limit (id int IDENTITY NOT NULL, highest int NOT NULL, twice AS highest * 2);
        INSERT INTO core.price_limit (highest) VALUES (100);
        """;

    private const string Line = """
        CREATE VIEW core.sale_line AS
        SELECT sales.*, CAST(price AS float) / 3 AS third, IIF(price > highest, 'dear', NULL) AS exclusion
        FROM staging.sales CROSS JOIN core.price_limit;
        """;

    private const string Build = """
        CREATE PROCEDURE core.build_sales AS
        INSERT INTO core.sale (item)
        SELECT item FROM core.sale_line
        WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_held = 1 AND is_changed = 1)
            AND load_id IN (SELECT load_id FROM meta.file_load WHERE status = 'loaded' AND source = 'sales');
        INSERT INTO core.sale_day (sold_on) SELECT calendar_on FROM meta.changed_day;
        """;

    private const string Stored = """
        -- Stored: whole
        CREATE VIEW answers.items AS SELECT item, COUNT(*) AS sales FROM core.sale GROUP BY item;
        """;

    // They run in this order on one database, so a test that left anything behind would fail a later one.
    private static readonly (string Json, string Outcome)[] Cases =
    [
        (Test("core.sale", "'core.sale_line': [{'item': 'it`s', 'load_id': 4}]", "{'item': 'it`s'}"), "passed"),
        (OfLine("{'price': 1}", "{'third': 0.3333333, 'price': '1.00', 'item': null}"), "passed"),
        (OfLine("{'price': 1}", "{'third': 0.333}"), "missing 0.333, unexpected 0.3333333333333333"),
        (
            Test(
                "core.sale_line",
                "'core.price_limit': [{'highest': 1}], 'staging.sales': [{'price': 2}]",
                "{'exclusion': 'dear'}"
            ),
            "passed"
        ),
        (OfLine("{'price': 2}, {'price': 101}", "{'exclusion': 'dear'}, {'exclusion': null}"), "passed"),
        (OfLine("{'item': 'a'}, {'item': 'a'}", "{'item': 'a'}"), "missing , unexpected a"),
        (OfLine("{'item': 'a'}", "{'item': 'a'}, {'item': 'a'}"), "missing a, unexpected "),
        (OfLine("{'item': 'a', 'price': 1}, {'item': 'a', 'price': 2}", "{'item': 'a'}, {'price': 1}"), "passed"),
        (
            OfLine("{'prise': 1}", ""),
            "at given.staging.sales[0].prise: staging.sales has no such column. Did you mean price?"
        ),
        (OfLine("{'price': 1.234}", ""), "1.234 does not fit the type decimal(5, 2)."),
        (OfLine("{'item': 'abcdef'}", ""), "does not fit the type nvarchar(5)."),
        (OfLine("", "{'sold_on': '01/02/2024'}"), "at expect[0].sold_on: \"01/02/2024\" does not fit the type date."),
        (OfLine("{'item': 'a'}, {'sold_on': null}", ""), "NULL"),
        (OfLine("{'price': 101}", "{'exclusion': 'too_dear'}"), "missing too_dear, unexpected dear"),
        (OfLine("3", ""), "expected a row"),
        (Test("core.sale_lines", "", ""), "Did you mean core.sale_line?"),
        (Test("core.sale_line", "'staging.sale': []", ""), "Did you mean staging.sales?"),
        (Test("core.build_sales", "", ""), "expected the key table"),
        ("""{ "of": "core.sale", "expected": [] }""", "Did you mean expect?"),
        ("{", "it stops being valid JSON"),
        (
            """
            { "of": "core.build_sales", "table": "core.sale_day",
              "given": { "staging.sales": [{ "sold_on": "2024-01-02" }] }, "expect": [{ "sold_on": "2024-01-02" }] }
            """,
            "passed"
        ),
        (
            Test(
                "core.sale",
                "'staging.sales': [{'item': 'a'}, {'item': 'b', 'load_id': 9}]",
                "{'item': 'b'}, {'item': 'a'}"
            ),
            "passed"
        ),
        (Test("answers.items", "'core.sale': [{'item': 'a'}, {'item': 'a'}]", "{'sales': 2}"), "passed"),
        (Test("answers.most", "'answers.items': [{'sales': 7}]", "{'sales': 7}"), "passed"),
        (Test("answers.most", "'core.sale': [{'item': 'a'}]", "{'sales': 1}"), "passed"),
        (OfLine("", ""), "passed"),
    ];

    [Fact]
    public void Run_TheBuiltInTests_AllPass()
    {
        var results = Run(Definitions.BuiltIn);

        Assert.NotEmpty(results);
        Assert.All(results, result => Assert.Equal("passed", OutcomeOf(result)));
    }

    [Fact]
    public void Run_TestsOfEveryKind_EachHasItsOwnOutcome()
    {
        var definitions = Definitions
            .BuiltIn.Where(file => file.Path.StartsWith("db/migrations", StringComparison.Ordinal))
            .With("migrations/001_sales.sql", Tables)
            .With("transforms/line.sql", Line)
            .With("transforms/items.sql", Stored)
            .With("transforms/most.sql", "CREATE VIEW answers.most AS SELECT MAX(sales) AS sales FROM answers.items;")
            .With("transforms/build.sql", Build);
        foreach (var (place, test) in Cases.Index())
        {
            definitions = definitions.With($"tests/{place:D2}.json", test.Json);
        }

        var results = Run(definitions);

        Assert.Equal(Cases.Length, results.Count);
        Assert.All(results, (result, place) =>
        {
            Assert.Contains(Cases[place].Outcome, OutcomeOf(result), StringComparison.Ordinal);
            Assert.StartsWith(result.File, result.Error ?? result.File, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void Choose_ByNameFolderOrSubject_LeavesOutOtherJson()
    {
        var noTests = Definitions.BuiltIn.With("tests/fixture.json", "[1]");
        var definitions = noTests.With("tests/shop/a.json", OfLine("", "")).With("tests/b.json", "{");
        IEnumerable<string> Chosen(params string[] names) =>
            UnitTestFiles.Choose(definitions, names, new()).Select(file => file.Name);

        Assert.Equal(["b", "a"], Chosen());
        Assert.Equal(["b"], Chosen("b"));
        Assert.Equal(["a"], Chosen("shop"));
        Assert.Equal(["a"], Chosen("core.sale_line"));
        Assert.Equal(
            "There is no test shops. Did you mean shop?",
            Assert.Throws<UsageException>(() => Chosen("shops")).Message
        );
        Assert.Throws<WarehouseException>(() => UnitTestFiles.Choose(noTests, [], new()));
    }

    [Fact]
    public void WithProject_OtherTestsBesideItsDbFolder_StillFindsTheProject()
    {
        using var scratch = TestWarehouse.Empty(EngineKind.Embedded);
        scratch.Write("tests/fixture.json", "not JSON");
        Assert.False(Definitions.BuiltIn.WithProject(scratch.Folder).HasProject);

        scratch.Write("db/transforms/line.sql", Line);
        Assert.Contains(Definitions.BuiltIn.WithProject(scratch.Folder).In("transforms"), file => file.Text == Line);
    }

    /// <summary>The rows are written with ' for ", and ` for '.</summary>
    private static string Test(string of, string given, string expect) =>
        $"{{'of': '{of}', 'given': {{{given}}}, 'expect': [{expect}]}}".Replace('\'', '"').Replace('`', '\'');

    private static string OfLine(string staged, string expect) =>
        Test("core.sale_line", $"'staging.sales': [{staged}]", expect);

    private static List<UnitTestResult> Run(Definitions definitions) =>
        new UnitTestRunner(definitions, new(), new(), TestContext.Current.CancellationToken).Run(
            definitions.In("tests")
        );

    private static string OutcomeOf(UnitTestResult result) =>
        result.IsPassed
            ? "passed"
            : result.Error ?? $"missing {Values(result.Missing)}, unexpected {Values(result.Unexpected)}";

    private static string Values(IEnumerable<TestRow> rows) => string.Join(' ', rows.SelectMany(row => row.Values));
}
