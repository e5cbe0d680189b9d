using System.CommandLine;
using Warehouse.Pipeline;
using Warehouse.Report;
using Warehouse.Samples;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse demo`: a full run on generated files, in a folder of its own.</summary>
internal sealed class DemoCommand : ToolCommand
{
    private readonly Option<string> into = new("--into")
    {
        HelpName = "DIR",
        Description = "Where the files, the warehouse and the report go.",
        DefaultValueFactory = _ => "demo",
    };

    public DemoCommand()
        : base(
            "demo",
            "Generates sample files and runs everything on them. Needs no network.",
            example: "warehouse demo"
        )
    {
        Syntax.Add(into);
    }

    public override bool Run(Invocation invocation)
    {
        var folder = invocation.Parsed.GetRequiredValue(into);
        var paths = GenerateFiles(invocation, Path.Combine(folder, "files"));

        // WAREHOUSE_DB and the default target are ignored, so that made-up rows never reach a real warehouse unasked.
        var givenTarget = invocation.GivenTarget;
        var demo = invocation with { Target = givenTarget ?? Path.Combine(folder, "warehouse.duckdb") };
        var report = new ReportFile(Path.Combine(folder, ReportFile.DefaultPath));
        var isDone = demo.Runner.RunAll(
            new()
            {
                Paths = paths,
                Report = report,
                AsOf = AsOfFlag.Today(),
            }
        );

        // A target that the user gave is not echoed, because it may hold a password.
        var shownTarget = givenTarget is null ? demo.Target : "TARGET";
        string[] advice =
        [
            "",
            "All of the above is from generated data. Look around with:",
            $"  warehouse status --db {shownTarget}",
            $"  warehouse query --db {shownTarget} \"SELECT * FROM answers.model_scores\"",
        ];
        invocation.Terminal.Result("demo", new { IsGenerated = true }, advice);
        return isDone;
    }

    private static string[] GenerateFiles(Invocation invocation, string folder)
    {
        var files = SampleFiles.Write(folder, new(), invocation.Cancellation);
        var line =
            $"Generated {Words.Count(files.Count, "file")} in {folder}. "
            + "The data is made up: only the layouts and faults are the publishers'.";
        invocation.Terminal.Result("sample", files, [line]);
        return [.. files.Select(file => file.Path)];
    }
}
