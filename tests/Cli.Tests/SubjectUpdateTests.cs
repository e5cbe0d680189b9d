using Warehouse.Database;
using Warehouse.Loader.Scaffolding;
using Warehouse.Loader.Scaffolding.Updating;

namespace Warehouse.Cli.Tests;

public sealed class SubjectUpdateTests : IDisposable
{
    private const string LineView = "transforms/sales/core.sales_line.sql";
    private const string Procedure = "transforms/sales/core.build_sales.sql";
    private const string WithNote = "day,shop,units,note\n2024-01-01,A,1,x\n";

    private readonly TestWarehouse scratch = TestWarehouse.Empty(EngineKind.Embedded);

    public SubjectUpdateTests() =>
        Scaffolder.Write(Options("day,shop,units\n2024-01-01,A,1\n"), [], TestContext.Current.CancellationToken);

    private string Project => Path.Combine(scratch.Folder, "project");

    [Theory]
    [InlineData("units,day,shop\n2.0,2024-01-01,7\n", "")]
    [InlineData("day,shop\n2024-01-01,A\n", "")]
    [InlineData("day,shop,units\n2024-01-01,A,1.5\n", "units is widened from bigint to float.")]
    [InlineData("day,shop,units\n2024-01-01,A,007\n", "units is widened from bigint to nvarchar(100).")]
    [InlineData("day,shop,units\n2024-01-01 10:00,A,1\n", "day is widened from date to datetime2(3).")]
    [InlineData("day,Store,units\n2024-01-01,A,1\n", "shop is also read from the header 'Store'.")]
    [InlineData("day,till,units\n2024-01-01,4,1\n", "till is a new column of bigint, from the header 'till'.")]
    public void Update_ALaterFile_SaysWhatDiffersOnce(string text, string expected)
    {
        Assert.Equal(expected, string.Join(' ', Update(text).Changes));
        Assert.Empty(Update(text).Files);
    }

    [Fact]
    public void Update_LongerText_WidensItAndKeepsItsCollation()
    {
        scratch.Write(
            "project/migrations/0002_mine.sql",
            "ALTER TABLE core.sales ALTER COLUMN shop nvarchar(100) COLLATE Latin1_General_BIN2 NOT NULL;"
        );

        Update($"day,shop,units\n2024-01-01,{new string('x', 101)},1\n");

        Assert.EndsWith(
            "ALTER TABLE staging.sales ALTER COLUMN shop nvarchar(1000);\n"
                + "ALTER TABLE core.sales ALTER COLUMN shop nvarchar(1000) COLLATE Latin1_General_BIN2 NOT NULL;\n",
            Read("migrations/0003_sales_columns.sql"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Update_AnEditedView_AddsTheColumnAndKeepsTheRest()
    {
        const string view = """
            CREATE VIEW core.sales_line AS
            WITH mine AS (
                SELECT load_id, line_number, day, shop,
                    units{0} -- in boxes{1}
                FROM staging.sales
            )
            SELECT m.load_id, m.line_number, m.day, m.shop, m.units{2}, c.exclusion AS exclusion
            FROM core.closed AS c RIGHT JOIN mine AS m ON c.shop = m.shop;
            """;
        scratch.Write($"project/{LineView}", Fill("", "", ""));

        Assert.Empty(Update(WithNote).ByHand);
        Assert.Equal(Fill(",", "\n        note", ", m.note"), Read(LineView));

        static string Fill(params string[] parts) =>
            parts
                .Index()
                .Aggregate(view, (text, part) =>
                    text.Replace($"{{{part.Index}}}", part.Item, StringComparison.Ordinal)
                );
    }

    [Fact]
    public void Update_AViewThatCannotBeEdited_LeavesItAndItsProcedureToTheUser()
    {
        const string view = "CREATE VIEW core.sales_line AS SELECT day FROM staging.sales UNION SELECT NULL;";
        scratch.Write($"project/{LineView}", view);
        var procedure = Read(Procedure);

        var byHand = Update(WithNote).ByHand;

        Assert.Equal([view, procedure], [Read(LineView), Read(Procedure)]);
        Assert.Collection(
            byHand,
            first => Assert.Contains("core.sales_line.sql, add note to the columns", first, StringComparison.Ordinal),
            second => Assert.Contains("core.build_sales.sql, add note to the INSERT", second, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("shop,units,Sold On\nA,1,2024-01-01\n", "day=Sold On", "day is also read from the header 'Sold On'.")]
    [InlineData(
        "day,clerk,units\n2024-01-01,A,1\n",
        "shop=",
        "clerk is a new column of nvarchar(100), from the header 'clerk'."
    )]
    public void Update_AStatedRename_OverrulesPosition(string text, string rename, string expected) =>
        Assert.Equal([expected], Update(text, rename).Changes);

    [Theory]
    [InlineData("shop,units,Sold On\nA,1.5,2024-01-01\n", null, "it lacks day")]
    [InlineData(WithNote, "note", "takes OLD=NEW")]
    [InlineData(WithNote, "shops=note", "Did you mean shop?")]
    [InlineData(WithNote, "shop=note", "has a column for shop already")]
    [InlineData("day,units,note\n2024-01-01,1,x\n", "shop=store", "Its new columns are: note.")]
    public void Update_ABadRequest_SaysWhyAndWritesNothing(string text, string? rename, string message)
    {
        var source = Read("sources/sales.json");

        var error = Assert.Throws<UsageException>(() => Update(text, rename));

        Assert.Contains(message, error.Message, StringComparison.Ordinal);
        Assert.Equal(source, Read("sources/sales.json"));
        Assert.Single(Directory.GetFiles(Path.Combine(Project, "migrations")));
    }

    public void Dispose() => scratch.Dispose();

    private string Read(string path) => File.ReadAllText(Path.Combine(Project, path));

    private ScaffoldOptions Options(string text) => new("sales", scratch.Write("sample.csv", text), Project);

    private SubjectUpdate Update(string text, string? rename = null) =>
        SubjectUpdater.Write(Options(text), rename is null ? [] : [rename], TestContext.Current.CancellationToken);
}
