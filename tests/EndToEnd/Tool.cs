using System.Diagnostics;
using Warehouse.Cli;

namespace Warehouse.EndToEnd;

internal sealed record ToolResult(int ExitCode, string Output, string Error)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public ToolResult Succeeds()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}.\n{Output}\n{Error}");
        return this;
    }
}

/// <summary>The command line, as a user runs it.</summary>
internal static class Tool
{
    public static string Assembly => Path.Combine(AppContext.BaseDirectory, "warehouse.dll");

    /// <summary>The installed tool that WAREHOUSE_TEST_TOOL names, else the one built with the tests.</summary>
    private static string[] Program =>
        Environment.GetEnvironmentVariable("WAREHOUSE_TEST_TOOL") is { Length: > 0 } installed
            ? [installed]
            : ["dotnet", Assembly];

    public static ToolResult Run(params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        var exitCode = WarehouseTool.Run(args, new(output, error), TestContext.Current.CancellationToken);
        return new(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Runs a command on a test's warehouse, which lets go of its lock first.</summary>
    public static ToolResult Run(this TestWarehouse warehouse, params string[] args)
    {
        warehouse.Close();
        return Run([.. args, "--db", warehouse.Target]);
    }

    /// <summary>The tool in a process of its own, for locks, signals and kills.</summary>
    public static Process Start(this TestWarehouse warehouse, params string[] args) =>
        warehouse.Start(args, namesDatabase: true);

    public static Process Start(this TestWarehouse warehouse, string[] args, bool namesDatabase)
    {
        warehouse.Close();
        return Process.Start(
            new ProcessStartInfo(Program[0], [.. Program[1..], .. args])
            {
                Environment = { ["WAREHOUSE_DB"] = namesDatabase ? warehouse.Target : "" },
                WorkingDirectory = warehouse.Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
    }

    public static ToolResult Finish(this Process process)
    {
        using (process)
        {
            var error = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new(process.ExitCode, output, error.GetAwaiter().GetResult());
        }
    }
}
