using System.CommandLine;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse load`: reads files into staging.</summary>
internal sealed class LoadCommand : ToolCommand
{
    private readonly Argument<string[]> paths = new("PATH")
    {
        Description = "Files, folders, globs or archives, here or at s3://, gs:// or az:// URLs.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly LoadFlags loadFlags;

    public LoadCommand()
        : base(
            "load",
            "Loads files into staging. Content that is already loaded is skipped.",
            example: "warehouse load \"downloads/*.zip\" --max-rejects 1%"
        )
    {
        Syntax.Add(paths);
        loadFlags = new LoadFlags(Syntax);
    }

    public override bool Run(Invocation invocation)
    {
        // Unlike `run`, this command brings back an unloaded file that it names.
        var options = loadFlags.Read(invocation.Parsed) with { RestoresUnloaded = true };
        return invocation.Runner.Load(invocation.Parsed.GetRequiredValue(paths), options);
    }
}
