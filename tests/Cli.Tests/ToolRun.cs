namespace Warehouse.Cli.Tests;

/// <summary>One run of the command line in this process, and what it printed.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Error)
{
    public static ToolRun Of(params string[] args)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var exitCode = WarehouseTool.Run(args, new(output, error), TestContext.Current.CancellationToken);
        return new(exitCode, output.ToString(), error.ToString());
    }

    public ToolRun Succeeds()
    {
        Assert.True(ExitCode == 0, Error);
        return this;
    }

    public ToolRun Fails(int exitCode, string expected)
    {
        Assert.Contains(expected, Error, StringComparison.Ordinal);
        Assert.Equal(exitCode, ExitCode);
        return this;
    }
}
