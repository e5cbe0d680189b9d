using System.Globalization;

namespace Warehouse.EndToEnd.Projects;

public sealed class SeriesTests : IDisposable
{
    private const string Days = "day,shop,units,price,visits\n2024-01-01,a,1,2,3\n2024-01-02,a,2,3,4\n";

    private readonly TestWarehouse scratch = TestWarehouse.Empty(EngineKind.Embedded);

    private string Project => Path.Combine(scratch.Folder, "project");

    [Theory]
    [InlineData(new[] { 60, 60, 180, 61 }, "The step is one hour.")]
    [InlineData(new[] { 1440, 1380, 4320 }, "The step is one day.")]
    [InlineData(new[] { 10080, 20160 }, "The step is one week.")]
    [InlineData(new[] { 0, 1440, 0 }, "Most days have several rows, so units is added up")]
    [InlineData(new[] { 15, 15, 15 }, "is 15 minutes. Add --step hour, day or week")]
    [InlineData(new[] { 180, 180 }, "is 3 hours. Add --step")]
    [InlineData(new[] { 100, 1440, 777, 2000 }, "are not an hour, a day or a week apart")]
    [InlineData(new[] { 44640, 41760, 44640 }, "Months and longer steps cannot be forecast.")]
    [InlineData(new[] { 0 }, "the step cannot be told")]
    public void New_GapsOfSoManyMinutes_FindTheStepOrSayWhatToDo(int[] gaps, string expected)
    {
        var start = new DateTime(2024, 1, 1);
        var times = Enumerable.Range(0, gaps.Length + 1).Select(count => start.AddMinutes(gaps.Take(count).Sum()));
        var lines = times.Select(time => string.Create(CultureInfo.InvariantCulture, $"{time:s},1\n"));

        var result = New("s", "at,units\n" + string.Concat(lines), "--horizon 1");

        Assert.Contains(expected, result.Output + result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--horizon 0", "--horizon counts days here")]
    [InlineData("--known price", "Add --horizon N or --entity COLUMN")]
    [InlineData("--entity shop --known price,units", "units is the target")]
    [InlineData("--entity shop --known shop", "Leave out shop")]
    [InlineData("--entity units", "units is the time or the target")]
    [InlineData("--horizon 1 --step month", "--step takes hour, day or week")]
    [InlineData("--horizon 1 --step hour", "has no times of day")]
    public void New_WrongOptions_SaysWhyAndWritesNothing(string options, string expected)
    {
        Assert.Contains(expected, New("s", Days, options).Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(Project));
    }

    [Fact]
    public void LeakTest_TheViewsAsWrittenAndAsEdited_FailsJustThoseThatSeeInsideTheHorizon()
    {
        New("hours", "at,zone,units\n2024-01-01 01:00,1.5,1\n2024-01-01 02:00,1.5,2\n", "--entity zone --horizon 170")
            .Succeeds();
        New("weeks", "starts,units,sale\n2024-01-05,1,true\n2024-01-12,2,false\n", "--horizon 3 --known sale")
            .Succeeds();
        New("days", Days, "--entity shop --horizon 10 --known price").Succeeds();
        New("edited", Days, "--entity shop --horizon 10 --known price").Succeeds();
        Edit("transforms/edited/features.edited_history.sql", "LAG(units, 10)", "LAG(units, 9)");
        Edit(
            "transforms/edited/features.edited.sql",
            "is_coming,",
            "is_coming, visits, price * 2 AS twice, MIN(units) OVER (PARTITION BY shop) AS least_ever,"
        );
        Edit("models/edited.json", "\"scale\", ", "\"scale\", \"visits\", \"twice\", \"least_ever\", ");
        New("vacuous", Days, "--horizon 1").Succeeds();
        Edit("tests/vacuous/vacuous_leak.json", "\"known\": []", "\"known\": [\"units\"]");

        var result = Tool.Run("test", "--project", Project);

        Assert.Equal(
            ["FAILED  edited_leak", "FAILED  vacuous_leak"],
            result.Lines.Where(line => line.StartsWith("FAILED", StringComparison.Ordinal))
        );
        Assert.Contains("horizon, in visits, least_ever, lag_10_days_ratio.", result.Output, StringComparison.Ordinal);
        Assert.Contains("nothing was tested", result.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("cannot judge", result.Error, StringComparison.Ordinal);
    }

    public void Dispose() => scratch.Dispose();

    private ToolResult New(string name, string sample, string options) =>
        Tool.Run([
            "new",
            name,
            "--from",
            scratch.Write($"{name}.csv", sample),
            "--project",
            Project,
            "--target",
            "units",
            .. options.Split(' '),
        ]);

    private void Edit(string file, string from, string to)
    {
        var path = Path.Combine(Project, file);
        var text = File.ReadAllText(path);
        Assert.Contains(from, text, StringComparison.Ordinal);
        File.WriteAllText(path, text.Replace(from, to, StringComparison.Ordinal));
    }
}
