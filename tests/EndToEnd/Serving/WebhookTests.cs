using System.Text.Json;
using Warehouse.EndToEnd.Fetching;

namespace Warehouse.EndToEnd.Serving;

public sealed class WebhookTests
{
    private const string SecretPath = "/hooks/kept-secret";

    [Fact]
    public void Run_FailsTwiceAndThenSucceedsTwice_TellsEachFailureAndOneRecovery()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        using var hook = new LoopbackServer(_ => Reply.Of(200, ""));
        var page = warehouse.Write("page.csv", Inbox.WebPage);

        int[] exitCodes =
        [
            Run(warehouse, hook, page).ExitCode,
            Run(warehouse, hook, Path.Combine(warehouse.Folder, "missing")).ExitCode,
            Run(warehouse, hook).ExitCode,
            Run(warehouse, hook).ExitCode,
        ];

        var told = hook.Requests.Select(request => JsonElement.Parse(request.Body)).ToList();
        Assert.Equal([1, 2, 0, 0], exitCodes);
        Assert.Equal(
            ["failure False", "failure True", "recovery False"],
            told.Select(body => $"{body.GetProperty("event")} {body.GetProperty("is_repeat").GetBoolean()}")
        );
        Assert.StartsWith("page.csv was refused.", told[0].GetProperty("message").GetString());
        Assert.Equal(
            ["0", "0", "1", "1"],
            warehouse.Rows("SELECT is_success FROM meta.run_outcome ORDER BY outcome_id")
        );
    }

    [Fact]
    public void Run_TheWebhookIsBroken_SucceedsAndWarnsWithoutItsUrl()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        using var hook = new LoopbackServer(_ => Reply.Of(500, ""));
        warehouse.Session.Execute("INSERT INTO meta.run_outcome VALUES (1, '2024-01-01', 1, 0, N'It failed.');");

        var run = Run(warehouse, hook).Succeeds();

        Assert.Contains("warning: The webhook was not told of this run: it answered 500.", run.Error);
        Assert.DoesNotContain(SecretPath, run.Output + run.Error);
    }

    private static ToolResult Run(TestWarehouse warehouse, LoopbackServer hook, params string[] paths)
    {
        warehouse.Write("warehouse.json", $$"""{ "webhook": "{{hook.Url}}{{SecretPath}}" }""");
        return warehouse.Start(["run", "--no-train", "--no-report", .. paths]).Finish();
    }
}
