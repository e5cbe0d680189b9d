using System.Text.RegularExpressions;

namespace Warehouse.EndToEnd.Projects;

public sealed partial class TutorialTests
{
    /// <summary>A sh block is run, a sql block is saved under the path before it, and a text block is the last command's output.</summary>
    [Fact]
    public void OwnSubject_ItsCodeBlocks_EndInAScoredModel()
    {
        using var warehouse = TestWarehouse.Empty(EngineKind.Embedded);
        var output = "";
        foreach (Match block in Block().Matches(File.ReadAllText(Path.Combine(SharedData.Checkout, "docs", "own-subject.md")).ReplaceLineEndings("\n")))
        {
            var code = block.Groups["code"].Value;
            switch (block.Groups["language"].Value)
            {
                case "sh":
                    output = Line().Matches(code).Select(line => Run(warehouse, line.Value)).ToList()[^1];
                    break;
                case "sql":
                    warehouse.Write(block.Groups["path"].Value, code);
                    break;
                default:
                    Assert.Equal(code, output);
                    break;
            }
        }

        Assert.Equal(["lightgbm", "weekday_mean"], warehouse.Rows("SELECT learner FROM answers.model_scores WHERE model = 'sales' AND metric = 'rmse' ORDER BY value").Select(name => name.Replace("fasttree", "lightgbm", StringComparison.Ordinal)));
        Assert.Equal(["7"], warehouse.Rows("SELECT COUNT(*) FROM ml.prediction WHERE model = 'sales'"));
        Assert.Contains("<h3>Average cups by month</h3>", File.ReadAllText(Path.Combine(warehouse.Folder, "report.html")), StringComparison.Ordinal);
    }

    private static string Run(TestWarehouse warehouse, string line)
    {
        string[] words = [.. Word().Matches(line).Select(word => word.Value.Trim('"'))];
        Assert.Equal("warehouse", words[0]);
        return words is [_, .. var args, ">", var file]
            ? warehouse.Write(file, warehouse.Start(args).Finish().Succeeds().Output)
            : warehouse.Start(words[1..]).Finish().Succeeds().Output;
    }

    [GeneratedRegex(@"(?:`(?<path>[^`\n]+)`:\n\n)?```(?<language>\w+)\n(?<code>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex("""(?:"[^"]*"|[^"\n])+""")]
    private static partial Regex Line();

    [GeneratedRegex(@"""[^""]*""|\S+")]
    private static partial Regex Word();
}
