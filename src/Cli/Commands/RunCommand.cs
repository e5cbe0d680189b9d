using System.CommandLine;

namespace Warehouse.Cli.Commands;

internal static class RunCommand
{
    public static ToolCommand Create()
    {
        var paths = new Argument<string[]>("PATH") { Description = "Files, folders, globs or archives to load first.", Arity = ArgumentArity.ZeroOrMore };
        var syntax = new Command("run", "Migrates, loads, transforms, checks, trains and scores, skipping what is up to date.") { paths };
        var flags = new LoadFlags(syntax);
        return new(syntax, "warehouse run downloads/", invocation =>
        {
            var options = flags.Read(invocation.Parsed);
            return invocation.Write(steps => steps.RunAll(invocation.Parsed.GetValue(paths) ?? [], options));
        });
    }
}
