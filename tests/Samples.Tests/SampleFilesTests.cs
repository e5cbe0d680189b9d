using System.IO.Compression;
using Warehouse.Database;

namespace Warehouse.Samples.Tests;

public sealed class SampleFilesTests
{
    private static readonly SampleOptions Small = new()
    {
        Rows = 20_000,
        FirstMonth = new(2020, 9, 1),
        Months = 3,
    };

    [Fact]
    public void Write_SameSeed_GivesTheSameBytesAndAnotherSeedDoesNot()
    {
        using SampleFolder first = new(Small),
            again = new(Small),
            other = new(Small with { Seed = 2 });

        Assert.Equal(first.Files.Select(Bytes), again.Files.Select(Bytes));
        Assert.All(first.Files.Zip(other.Files), pair => Assert.NotEqual(Bytes(pair.First), Bytes(pair.Second)));
    }

    [Fact]
    public void Write_OnlyOneMonth_GivesThatMonthOfTheWholeSet()
    {
        using SampleFolder whole = new(Small),
            part = new(Small with { Only = file => file.Month == new DateOnly(2020, 10, 1) });

        Assert.Equal(Bytes(whole.Named("202010")), Bytes(Assert.Single(part.Zips)));
    }

    [Fact]
    public void Write_Rows_AreAboutThoseAskedForAndExactlyThoseReported()
    {
        using var samples = new SampleFolder(Small with { FirstMonth = new(2021, 1, 1) });

        Assert.InRange(samples.Zips.Sum(file => file.Rows), 19_000, 21_000);
        Assert.All(samples.Zips, file => Assert.Equal(file.Rows, SampleFolder.Lines(file).Length - 1));
    }

    [Fact]
    public void Write_ALargeMonth_IsNamedAsNewYorksAndCutIntoParts()
    {
        using var samples = new SampleFolder(
            new()
            {
                Rows = 1_050_000,
                FirstMonth = new(2024, 5, 1),
                Months = 1,
                Only = file => file.Folder == "bike",
            }
        );
        using var zip = ZipFile.OpenRead(samples.Named("202405-citibike-tripdata.zip").Path);

        Assert.Equal(
            [
                "202405-citibike-tripdata_1.csv",
                "__MACOSX/._202405-citibike-tripdata_1.csv",
                "202405-citibike-tripdata_2.csv",
                "__MACOSX/._202405-citibike-tripdata_2.csv",
            ],
            zip.Entries.Select(entry => entry.FullName)
        );
    }

    [Fact]
    public void Write_OverItsOwnFiles_SucceedsButLeavesOtherDataAlone()
    {
        using var samples = new SampleFolder(Small);
        var cancellation = TestContext.Current.CancellationToken;
        Assert.Equal(samples.Files, SampleFiles.Write(samples.Folder, Small, cancellation));

        var download = samples.Named("202010").Path;
        File.WriteAllText(download, "a real download");
        var error = Assert.Throws<WarehouseException>(() => SampleFiles.Write(samples.Folder, Small, cancellation));

        Assert.Contains("exists and holds other data", error.Message);
        Assert.Equal("a real download", File.ReadAllText(download));
    }

    [Fact]
    public void Write_NoRows_IsWrongUsage() =>
        Assert.Throws<UsageException>(() =>
            SampleFiles.Write("unused", new() { Rows = 0 }, TestContext.Current.CancellationToken)
        );

    [Fact]
    public void OnlyFolder_OfASubject_WritesItAloneAndAnyOtherNameIsWrongUsage()
    {
        using var samples = new SampleFolder(SampleFiles.OnlyFolder(Small, "docks"));
        var error = Assert.Throws<UsageException>(() => SampleFiles.OnlyFolder(Small, "dock"));

        Assert.Equal(["docks"], Directory.GetFileSystemEntries(samples.Folder).Select(Path.GetFileName));
        Assert.StartsWith("The samples have no folder 'dock'. They have bike, cards, docks, ", error.Message);
    }

    private static byte[] Bytes(SampleFile file) => File.ReadAllBytes(file.Path);
}
