namespace Warehouse.EndToEnd.Projects;

public sealed class TutorialTests
{
    /// <summary>
    /// A sh block is run, a text block is the last command's output, and any other block is saved under the path
    /// before it.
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
            ["same_day_last_week", "four_week_mean"],
            Rows(
                "SELECT learner FROM answers.model_league WHERE is_baseline = 1 AND test_score > "
                    + "(SELECT test_score FROM answers.model_league WHERE is_chosen = 1) ORDER BY test_score"
            )
        );
        Assert.Equal(
            ["4,28,2024-10-27"],
            Rows(
                "SELECT COUNT(DISTINCT entity) AS kiosks, COUNT(*) AS days, CAST(MIN(predicted_for) AS date) AS first_on "
                    + "FROM answers.forecasts"
            )
        );
        var report = File.ReadAllText(Path.Combine(warehouse.Folder, "report.html"));
        Assert.Contains("\"title\":\"Average cups by month\"", report, StringComparison.Ordinal);
        Assert.Contains("\"title\":\"The days ahead\"", report, StringComparison.Ordinal);

        // The page's warehouse.json names the database.
        string Run(string command) => CodeBlock.Run(warehouse, command, namesDatabase: false);

        string[] Rows(string sql) => Run($"warehouse query --format csv \"{sql}\"").Split('\n')[1..^1];
    }
}
