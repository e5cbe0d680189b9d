namespace Warehouse.EndToEnd.Projects;

public sealed class TutorialTests
{
    /// <summary>
    /// A sh block is run, a text block is the last command's output, and any other block is saved under the path before it.
    /// </summary>
    [Fact]
    public void OwnSubject_ItsCodeBlocks_GiveWhatThePageShowsAndAScoredModel()
    {
        using var warehouse = TestWarehouse.Empty(EngineKind.Embedded);
        var output = "";
        foreach (var block in CodeBlock.In("docs/own-subject.md"))
        {
            switch (block.Language)
            {
                case "sh":
                    output = block.Commands.Select(Run).ToList()[^1];
                    break;
                case "text":
                    Assert.Equal(block.Code, output);
                    break;
                default:
                    warehouse.Write(block.Path, block.Code);
                    break;
            }
        }

        Assert.Equal(
            ["lightgbm", "weekday_mean"],
            Rows("SELECT learner FROM answers.model_scores WHERE model = 'sales' AND metric = 'rmse' ORDER BY value")
                .Select(name => name.Replace("fasttree", "lightgbm", StringComparison.Ordinal))
        );
        Assert.Equal(["7"], Rows("SELECT COUNT(*) AS predictions FROM ml.prediction WHERE model = 'sales'"));
        Assert.Contains(
            "<h3>Average cups by month</h3>",
            File.ReadAllText(Path.Combine(warehouse.Folder, "report.html")),
            StringComparison.Ordinal
        );

        // The page's warehouse.json names the database.
        string Run(string command) => CodeBlock.Run(warehouse, command, namesDatabase: false);

        string[] Rows(string sql) => Run($"warehouse query --format csv \"{sql}\"").Split('\n')[1..^1];
    }
}
