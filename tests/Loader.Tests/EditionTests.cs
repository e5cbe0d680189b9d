namespace Warehouse.Loader.Tests;

/// <summary>meta.load_edition orders a source's files by their age, whatever the order of loading.</summary>
public abstract class EditionTests(EngineKind kind) : LoaderTest(kind)
{
    private string[] OldestFirst => Db.Rows("SELECT load_id FROM meta.load_edition ORDER BY edition_number");

    [Fact]
    public void Load_FilesInAnyOrder_AreNumberedByNameThenTimeThenLoadOrder()
    {
        Load("rides_2024-03-08.csv", Trips("a"));
        Load("rides_20240301.csv", Trips("b"));
        var undated = Write("rides.csv", Bytes(Trips("c")));
        File.SetLastWriteTimeUtc(undated, new DateTime(2024, 3, 5, 0, 0, 0, DateTimeKind.Utc));
        LoadPath(undated);
        Assert.Equal(["2", "3", "1"], OldestFirst);

        // An earlier release recorded neither time.
        Db.Session.Execute("UPDATE meta.file_load SET named_at = NULL, modified_at = NULL;");
        Assert.Equal(["1", "2", "3"], OldestFirst);

        LoadPath(undated);
        Assert.Equal(["2", "3", "1"], OldestFirst);
    }
}

public sealed class EmbeddedEditionTests() : EditionTests(EngineKind.Embedded);

public sealed class ServerEditionTests() : EditionTests(EngineKind.Server);
