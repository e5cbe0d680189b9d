using System.Text.RegularExpressions;

namespace Warehouse.Cli.Tests;

/// <summary>
/// A subject is only files under db/. In C#, just the sample generators and the publishers may know one, and
/// the report's maps, which draw the city's zones and boroughs under every subject.
/// </summary>
public sealed partial class SubjectWordTests
{
    [Fact]
    public void Code_OutsideSamplesAndPublishers_NamesNoSubject()
    {
        var root = Path.Combine(SharedData.Checkout, "src");
        var files = Directory
            .EnumerateFiles(root, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
            .Where(path => !Exempt().IsMatch(path))
            .ToList();

        Assert.Contains("Cli/Program.cs", files);
        Assert.Empty(
            files.SelectMany(path =>
                File.ReadLines(Path.Combine(root, path))
                    .Prepend(path)
                    .Index()
                    .Where(line => NamesASubject(line.Item))
                    .Select(line => $"{path}:{line.Index}")
            )
        );
    }

    [Theory]
    [InlineData("var x = new BikeTrips();", true)]
    [InlineData("SELECT * FROM core.taxi_trip", true)]
    [InlineData("startStationId", true)]
    [InlineData("text.StartsWith(stationary)", false)]
    public void Words_InAnyCasing_AreFoundOnlyWhole(string line, bool isFound) =>
        Assert.Equal(isFound, NamesASubject(line));

    private static bool NamesASubject(string line) => Word().Matches(line).Any(word => Subject().IsMatch(word.Value));

    [GeneratedRegex("^(Samples|Fetcher|Dialect/Cases|Report/Maps|Report/Assets/maps)/|/(bin|obj)/")]
    private static partial Regex Exempt();

    [GeneratedRegex("[A-Z]?[a-z]+|[A-Z]+(?![a-z])")]
    private static partial Regex Word();

    [GeneratedRegex(
        "^(bike|citibike|taxi|fare|station|subway|ridership|turnstile|fraud|rental|weather|borough|pickup|dropoff)s?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Subject();
}
