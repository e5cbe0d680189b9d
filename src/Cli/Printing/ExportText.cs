using Warehouse.Exporter;
using Warehouse.Pipeline;

namespace Warehouse.Cli.Printing;

/// <summary>Words what `export` has written.</summary>
internal static class ExportText
{
    public static string Summary(ExportResult result)
    {
        var amount = $"{Words.Count(result.Rows, "row")}, {Size(result.Bytes)}";
        return result.Files switch
        {
            [] => $"{result.Name} has no rows, so there is no partition to write.",
            [var file] when result.Sheets.Count > 0 =>
                $"Exported {result.Name} to {file.Path}, a sheet each: {amount}.",
            [var file] => $"Exported {result.Name} to {file.Path}: {amount}.",
            var files => $"Exported {result.Name} to {Words.Count(files.Count, "file")} in {result.Out}: {amount}.",
        };
    }

    private static string Size(long bytes) =>
        bytes switch
        {
            < 1000 => Words.Count(bytes, "byte"),
            < 1_000_000 => $"{bytes / 1e3:0.0} kB",
            < 1_000_000_000 => $"{bytes / 1e6:0.0} MB",
            _ => $"{bytes / 1e9:0.0} GB",
        };
}
