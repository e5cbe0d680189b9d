using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Loader.Tests;

/// <summary>A project's weekly export: snapshots, drift, backfills and unloaded files.</summary>
public abstract class ChangingSourceTests : ShopTest
{
    private const string Update = "--update --project .`";
    private const string Snapshots = """[{ "pattern": "^t_[\\d-]+\\.csv$", "is_publisher_name": true }]""";

    private string[] columns = ["shop", "units", "amount", "sold_on"];
    private string fileNames = "[]";

    protected ChangingSourceTests(EngineKind kind)
        : base(kind) { }

    private string[] Shops => Db.Rows("SELECT shop FROM staging.shops ORDER BY shop");

    [Fact]
    public void Snapshots_InAnyOrder_LeaveTheNewest()
    {
        fileNames = Snapshots;
        var newest = Db.Write("a/t_2024-03-15.csv", "shop,units\nNew,1\n");
        var oldest = Db.Write("b/t_2024-03-01.csv", "shop,units\nOld,1\nOld,2\nOld,3\nOld,4\n");
        LoadAll(new(), newest, oldest);
        Assert.Equal(["New"], Shops);
        AssertWarned("t_2024-03-01.csv: it is older than load 1 (t_2024-03-15.csv), so it was passed over");

        var replace = new LoadOptions { WhenChanged = WhenChanged.Replace };
        LoadAll(replace, newest, oldest);
        Assert.Equal(["New"], Shops);

        LoadAll(replace, oldest);
        Assert.Equal(["Old", "Old", "Old", "Old"], Shops);

        // The newest wins although it has far fewer rows.
        LoadAll(new(), newest, oldest);
        Assert.Equal(["New"], Shops);

        LoadAll(new(), Db.Write("a/t_2024-03-15.csv", "shop,units\nMended,1\n"));
        Assert.Equal(["Mended"], Shops);
    }

    [Fact]
    public void Replace_WithANewName_KeepsBothAndSaysSo()
    {
        LoadAll(new(), Db.Write("t_2024-03-01.csv", "shop,units\nA,1\n"));
        LoadAll(new() { WhenChanged = WhenChanged.Replace }, Db.Write("t_2024-03-08.csv", "shop,units\nB,1\n"));

        Assert.Equal(["A", "B"], Shops);
        AssertWarned("t_2024-03-08.csv: --replace replaced nothing");
        AssertWarned("`warehouse unload 1`");
    }

    [Fact]
    public void Backfill_ANewColumn_FillsItFromTheFilesThatAreLeft()
    {
        columns = ["shop"];
        LoadAll(new(), Write("first.zip", Zip(("a.csv", Bytes("shop,units\nA,1\n")), ("b.csv", Bytes("shop\nB\n")))));
        var gone = Db.Write("gone.csv", "shop,units\nC,3\n");
        LoadAll(new(), gone, Db.Write("spoilt.csv", "shop,units\nD,many\n"));
        File.Delete(gone);

        columns = ["shop", "units"];
        var backfilled = Assert.Single(LoadAll(new()));

        Assert.Equal("Read again to fill units. Replaces load 1.", backfilled.Message);
        Assert.Equal(["A|1", "B|0", "C|0", "D|0"], Units());
        Assert.Equal(["5", "2", "3", "4"], Db.Rows("SELECT load_id FROM meta.load_edition ORDER BY edition_number"));
        Assert.Empty(LoadAll(new()));
        Assert.Single(Db.Warnings, warning => warning.Contains("gone.csv is gone", StringComparison.Ordinal));
        Assert.Single(Db.Warnings, warning => warning.Contains("rows would be lost", StringComparison.Ordinal));

        Assert.Single(LoadAll(new(), Db.Write("moved.csv", "shop,units\nC,3\n")));
        Assert.Equal(["A|1", "B|0", "C|3", "D|0"], Units());

        string[] Units() => Db.Rows("SELECT shop, COALESCE(units, 0) FROM staging.shops ORDER BY shop");
    }

    [Fact]
    public void Drift_OfEachKind_IsNamedAndBackfilledOnceTheColumnsAreWider()
    {
        LoadAll(new(), Db.Write("fits.csv", "shop,amount\nF,0.30000000000000004\n"));
        Assert.Empty(Db.Warnings);
        var text =
            "shop,units,amount,sold_on,colour\nA,1,1.2345,2024-03-01,red\nB,1.5,1,2024-03-01,red\n"
            + "A shop with a very long name,1,1,2024-03-01,red\nD,1,1,2024-03-01 10:30,red\n";
        LoadAll(Lenient, Db.Write("later.csv", text), WriteParquet("SELECT 'P' AS shop, 2.3411::DOUBLE AS amount"));

        AssertWarned("later.csv: 1 of the values in 'amount' were rounded");
        AssertWarned("export.parquet: 1 of the values in 'amount' were rounded");
        AssertWarned("\"not a whole number\" in 'units'");
        AssertWarned("\"longer than 20 characters\" in 'shop'");
        AssertWarned("it has a time of day\" in 'sold_on'");
        AssertWarned("not loaded: 'colour'");
        Assert.Equal(6, Db.Warnings.Count(warning => warning.Contains(Update, StringComparison.Ordinal)));

        Db.Session.Execute("ALTER TABLE staging.shops ALTER COLUMN amount decimal(18, 4);");
        Db.Session.Execute("ALTER TABLE staging.shops ALTER COLUMN units decimal(18, 4);");

        Assert.Equal(["export.parquet", "later.csv"], LoadAll(new()).Select(file => file.FileName));
        Assert.Equal(
            ["A|12345", "B|10000", "F|3000", "P|23411"],
            Db.Rows("SELECT shop, CAST(amount * 10000 AS int) FROM staging.shops ORDER BY shop")
        );
        Assert.Empty(LoadAll(new()));
    }

    [Fact]
    public void Unloaded_AFile_StaysOutOfRunsUntilItIsLoadedOrChanges()
    {
        var file = Db.Write("in/a.csv", "shop,units\nA,1\n");
        var folder = Path.GetDirectoryName(file);
        LoadAll(new(), folder);
        new FileLoader(Db.Workspace).Unload(1);

        Assert.True(Assert.Single(LoadAll(new() { RestoresUnloaded = false }, folder)).WasUnloaded);
        Assert.True(Assert.Single(LoadAll(new() { RestoresUnloaded = false }, file)).WasUnloaded);
        Assert.Empty(Shops);

        LoadAll(new(), file);
        Assert.Equal(["A"], Shops);

        new FileLoader(Db.Workspace).Unload(2);
        Db.Write("in/a.csv", "shop,units\nMended,1\n");
        LoadAll(new() { RestoresUnloaded = false }, folder);
        Assert.Equal(["Mended"], Shops);
    }

    private IReadOnlyList<FileResult> LoadAll(LoadOptions options, params string[] paths)
    {
        var source = $$"""
            {
              "description": "Sales.",
              "file_names": {{fileNames}},
              "may_lack": [{{string.Join(", ", columns.Select(name => $"\"{name}\""))}}],
              "columns": [{{string.Join(", ", columns.Select(name => $"{{ \"name\": \"{name}\" }}"))}}]
            }
            """;
        var workspace = Db.Workspace with { Definitions = Definitions.BuiltIn.With("sources/shops.json", source) };
        return new FileLoader(workspace).Load(paths, options).Files;
    }
}

public sealed class EmbeddedChangingSourceTests() : ChangingSourceTests(EngineKind.Embedded);

public sealed class ServerChangingSourceTests() : ChangingSourceTests(EngineKind.Server);
