using System.IO.Compression;
using Warehouse.Database;

namespace Warehouse.Loader.Tests;

public abstract class ContainerTests(EngineKind kind) : LoaderTest(kind)
{
    [Fact]
    public void Folder_WithOtherThingsInIt_LoadsTheDataInPathOrder()
    {
        Db.Write("in/a.csv", ManyTrips(5000));
        Write("in/b/c.csv.gz", Gzip(Bytes(Trips("c"))));
        Write(
            "in/d.zip",
            Zip(("d.csv", Bytes(Trips("d"))), ("__MACOSX/._d.csv", [0, 5]), ("LICENSE.md", Bytes("MIT")))
        );
        Db.Write("in/e.txt", Trips("e"));
        Array.ForEach(
            ["in/README.txt", "in/notes.md", "in/.hidden.csv", "in/.git/x.csv", "in/~$a.xlsx", "in/f.csv.part"],
            name => Db.Write(name, "not data\n")
        );

        var files = LoadPath("in");

        Assert.Equal(
            ["1 a.csv 5000", "2 c.csv.gz 1", "3 d.zip 1", "4 e.txt 1"],
            files.Select(file => $"{file.LoadId} {file.FileName} {file.RowsLoaded}")
        );
        Assert.Equal(
            ["1|5000", "2|1", "3|1", "4|1"],
            Db.Rows("SELECT load_id, COUNT(*) FROM staging.bike_trips GROUP BY load_id ORDER BY load_id")
        );
        Assert.Contains("Passed over README.txt, which is not data of any source.", Db.Notes);
    }

    [Fact]
    public void Glob_Matching_LoadsOnlyThose()
    {
        Array.ForEach(["a1", "a2", "b1"], name => Db.Write($"in/{name}.csv", Trips(name)));

        LoadPath("in/a*.csv");

        Assert.Equal(["a1", "a2"], Rides);
    }

    [Theory]
    [InlineData("nothing.csv", "There is no file or folder")]
    [InlineData("*.tsv", "No data file matches")]
    public void Path_ThatFindsNothing_IsWrongUsage(string path, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<UsageException>(() => LoadPath(path)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Zip_InsideZip_LoadsEveryEntry()
    {
        // Stored, so that the inner zip is far larger than the end of it that is kept in memory.
        var month = Zip(
            CompressionLevel.NoCompression,
            ("1.csv", Bytes(ManyTrips(6000, "a"))),
            ("2.csv", Bytes(ManyTrips(6000, "b")))
        );

        var files = LoadPath(Write("year.zip", Zip(("x/month.zip", month), ("x/z.csv.gz", Gzip(Bytes(Trips("z")))))));

        Assert.Equal(
            ["year.zip/x/month.zip/1.csv 6000", "year.zip/x/month.zip/2.csv 6000", "year.zip/x/z.csv.gz 1"],
            files.Select(file => $"{file.FileName} {file.RowsLoaded}")
        );
    }

    [Fact]
    public void Archives_FourDeep_AreRefusedAndThreeLoad()
    {
        var three = Zip(("b.zip", Zip(("c.zip", Zip(("d.csv", Bytes(Trips("a"))))))));

        AssertRefused(Load("four.zip", Zip(("a.zip", three))), "nested more than 3 deep");
        Assert.Equal(1, Load("three.zip", three).RowsLoaded);
    }

    [Fact]
    public void Archive_CutShortOrCorrupt_IsRefusedAndLeavesNoRows()
    {
        var content = Bytes(ManyTrips(20_000));
        var altered = Zip(CompressionLevel.NoCompression, ("a.csv", content));
        altered[altered.AsSpan().LastIndexOf("Grove"u8)] = (byte)'D';

        AssertRefused(Load("cut.csv.gz", Gzip(content)[..^8]), "cut short or corrupt");
        AssertRefused(Load("cut.zip", Zip(("a.csv", content))[..^100]), "cut short or corrupt");
        AssertRefused(Load("altered.zip", altered), "cut short or corrupt (The CRC32 checksum");
        Assert.Empty(Rides);
    }

    [Fact]
    public void Zip_ThatExpandsPastTheLimit_IsRefused()
    {
        var zip = Zip(("a.csv", Bytes(Trips("a"))));
        BitConverter.GetBytes(1 << 30).CopyTo(zip, zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24);

        AssertRefused(Load("a.zip", zip), "expands more than 200-fold");
    }

    [Fact]
    public void Gzip_ThatStartsAsABomb_IsRefusedHoweverLargeTheFile()
    {
        var (blankLines, noise) = (
            Gzip(Bytes(string.Concat(Enumerable.Repeat(new string(' ', 65_535) + "\n", 16)))),
            new byte[1 << 20]
        );
        new Random(1).NextBytes(noise);

        AssertRefused(
            Load(
                "a.csv.gz",
                [
                    .. Gzip(Bytes(Trips("a"))),
                    .. Enumerable.Repeat(blankLines, 110).SelectMany(member => member),
                    .. Gzip(noise),
                ]
            ),
            "expands more than 200-fold"
        );
    }

    [Fact]
    public void Json_WithMoreValuesThanTheLimit_IsRefused() =>
        AssertRefused(
            Load("a.json", $$$"""{"hourly": {"time": [{{{string.Concat(Enumerable.Repeat("[],", 3_000_000))}}}[]]}}"""),
            "8 million values"
        );

    [Fact]
    public void File_ThatIsNotData_IsRefusedAsWhatItIs()
    {
        AssertRefused(Load("a.zip", "<!DOCTYPE html><html>Not found</html>"), "web page");
        AssertRefused(
            Load("b.csv", """{"error":true,"reason":"Limit exceeded"}"""),
            "error message, not data: 'Limit exceeded'"
        );
        AssertRefused(Load("c.csv", ""), "empty");
        AssertRefused(Load("d.csv", "PAR1\u0015\u0004"), "Parquet");
        AssertRefused(Load("e.xlsx", Zip(("xl/workbook.xml", [1]))), "xlsx");
        AssertRefused(Load("f.zip", Zip(("photo.jpg", [1]))), "holds no data file");
        Assert.Equal(Enumerable.Repeat("refused", 6), Statuses);
    }
}

public sealed class EmbeddedContainerTests() : ContainerTests(EngineKind.Embedded);

public sealed class ServerContainerTests() : ContainerTests(EngineKind.Server);
