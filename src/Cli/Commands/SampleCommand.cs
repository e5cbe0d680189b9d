using System.CommandLine;
using Warehouse.Database;
using Warehouse.Database.Files;
using Warehouse.Pipeline;
using Warehouse.Samples;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse sample`: writes made-up data files.</summary>
internal sealed class SampleCommand : ToolCommand
{
    private readonly Argument<string> folder = new("DIR") { Description = "Where to write them." };
    private readonly Option<long?> rows = new("--rows")
    {
        HelpName = "N",
        Description = $"About how many rows each large source has. Default: {SampleOptions.DefaultRows}.",
    };

    private readonly Option<string?> only = new("--only")
    {
        HelpName = "FOLDER",
        Description = "Write only this folder of the samples, such as docks.",
    };

    public SampleCommand()
        : base(
            "sample",
            "Writes generated files in the publishers' layouts, faults included.",
            example: "warehouse sample samples/ --rows 1000000"
        )
    {
        Syntax.Add(folder);
        Syntax.Add(rows);
        Syntax.Add(only);
    }

    public override bool Run(Invocation invocation)
    {
        var into = invocation.Parsed.GetRequiredValue(folder);
        var options = new SampleOptions { Rows = invocation.Parsed.GetValue(rows) };
        if (invocation.Parsed.GetValue(only) is { } chosen)
        {
            options = SampleFiles.OnlyFolder(options, chosen);
        }

        var files = Write(into, options, invocation.Cancellation);

        var rowCount = Words.Count(files.Sum(file => file.Rows), "row");
        var line = $"Wrote {Words.Count(files.Count, "file")} to {into}, with {rowCount} of generated data.";
        invocation.Terminal.Result("sample", files, [line]);
        return true;
    }

    private static IReadOnlyList<SampleFile> Write(string into, SampleOptions options, CancellationToken cancellation)
    {
        var earlier = UnfinishedFiles(into);
        try
        {
            return SampleFiles.Write(into, options, cancellation);
        }
        catch (Exception error) when (WriteFault.Describe(error, otherwise: $"A file in {into}") is { } lackOfRoom)
        {
            foreach (var path in UnfinishedFiles(into).Except(earlier))
            {
                File.Delete(path);
            }

            throw new WarehouseException(lackOfRoom, error);
        }
    }

    /// <summary>Each sample is written under a hidden name until it is complete.</summary>
    private static string[] UnfinishedFiles(string into)
    {
        var everywhere = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.ReparsePoint,
        };
        return Directory.Exists(into) ? Directory.GetFiles(into, ".*.part", everywhere) : [];
    }
}
