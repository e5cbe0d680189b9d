namespace Warehouse.Cli.Tests;

public sealed class UsageTests
{
    [Theory]
    [InlineData("laod", "There is no command 'laod'. Did you mean load?")]
    [InlineData("load a.csv --replac", "There is no option --replac. Did you mean --replace?")]
    [InlineData("load", "Required argument 'PATH' missing")]
    [InlineData("load a.csv --replace --append", "Give --replace or --append, not both.")]
    [InlineData("load a.csv --max-rejects many", "--max-rejects takes a share")]
    [InlineData("unload first", "'first'")]
    [InlineData("status --memory lots", "--memory takes a size")]
    [InlineData("status --threads 0", "--threads takes a number")]
    [InlineData("status --project absent", "absent is not a project")]
    [InlineData("query SELECT --format xml", "'xml'")]
    [InlineData("status --db Server=a;User Id=b;Password=hunter2", "A connection string goes after --db, in quotes")]
    [InlineData("run --db Server=a;User Id=b;Password=hunter2", "A connection string goes after --db, in quotes")]
    public void Run_WrongUsage_Exits2AndSaysWhy(string line, string expected)
    {
        var (exitCode, output, error) = Run(line.Split(' '));

        Assert.Equal((2, ""), (exitCode, output));
        Assert.Contains(expected, error, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", error, StringComparison.Ordinal);
    }

    [Fact]
    public void Help_EveryCommand_HasAnExample() => Assert.All(WarehouseTool.All(), command =>
        {
            var (exitCode, output, _) = Run(command.Syntax.Name, "--help");

            Assert.Equal(0, exitCode);
            Assert.Contains($"Example:\n  warehouse {command.Syntax.Name}", output, StringComparison.Ordinal);
        });

    [Fact]
    public void Status_NoDatabase_Exits1AndMakesNoFile()
    {
        using var scratch = TestWarehouse.Empty(EngineKind.Embedded);

        var (exitCode, _, error) = Run("status", "--db", scratch.Target);

        Assert.Equal(1, exitCode);
        Assert.StartsWith("error: There is no warehouse at", error, StringComparison.Ordinal);
        Assert.False(File.Exists(scratch.Target));
    }

    [Theory]
    [InlineData("run", "absent", "There is no file or folder")]
    [InlineData("load", "*.tsv", "No data file matches")]
    public void Loading_APathThatFindsNothing_Exits2AndMakesNoFile(string command, string path, string expected)
    {
        using var scratch = TestWarehouse.Empty(EngineKind.Embedded);

        var (exitCode, _, error) = Run(command, Path.Combine(scratch.Folder, path), "--db", scratch.Target);

        Assert.Equal(2, exitCode);
        Assert.Contains(expected, error, StringComparison.Ordinal);
        Assert.False(File.Exists(scratch.Target));
    }

    private static (int ExitCode, string Output, string Error) Run(params string[] args)
    {
        using StringWriter output = new(),
            error = new();
        return (
            WarehouseTool.Run(args, new(output, error), TestContext.Current.CancellationToken),
            output.ToString(),
            error.ToString()
        );
    }
}
