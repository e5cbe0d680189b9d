using System.Diagnostics;
using Warehouse.Benchmarks.References;
using Warehouse.Samples;

namespace Warehouse.Benchmarks.Measuring;

/// <summary>
/// One job's scratch folder, and the means to run the tool and its references there, each in a new process.
/// </summary>
internal sealed class Lab(string folder, int rounds, double scale, string? tool)
{
    /// <summary>The warehouse that is worked on.</summary>
    public const string Db = "warehouse.duckdb";

    private static readonly string[] BuiltTool = ["dotnet", Path.Combine(AppContext.BaseDirectory, "warehouse.dll")];

    public string PathOf(string name) => Path.Combine(folder, name);

    public long Scaled(long rows) => (long)(rows * scale);

    public Measurement Tool(params IEnumerable<string> args) => ToolOn(Db, args);

    public Measurement ToolOn(string target, params IEnumerable<string> args) =>
        Measurement.Of(folder, [.. tool is null ? BuiltTool : [tool], .. args, "--db", target]);

    /// <summary>Starts the tool and leaves it running. The caller must read its standard output.</summary>
    public Process Start(IEnumerable<string> args)
    {
        string[] command = [.. tool is null ? BuiltTool : [tool], .. args, "--db", Db];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
        };
        return Process.Start(start)!;
    }

    public Measurement Pipeline(IEnumerable<SampleFile> files, params string[] flags) =>
        Tool(["load", .. files.Select(file => file.Path), .. flags]) + Tool(["transform", .. flags]);

    public Measurement RunReference(params IEnumerable<string> args) =>
        Measurement.Of(folder, ["dotnet", typeof(Lab).Assembly.Location, Reference.Flag, .. args]);

    /// <summary>Keeps the warehouse as it is now, to start from again.</summary>
    public void Save(string name) => File.Copy(PathOf(Db), PathOf(name), overwrite: true);

    public void Restore(string name) => File.Copy(PathOf(name), PathOf(Db), overwrite: true);

    /// <summary>Starts anew, with the tables, views and calendar but no loads.</summary>
    public void Empty()
    {
        const string Name = "empty.duckdb";
        if (!File.Exists(PathOf(Name)))
        {
            ToolOn(Name, "transform");
        }

        Restore(Name);
    }

    public Measurement Repeat(Func<Measurement> work)
    {
        var runs = new List<Measurement>();
        for (var round = 0; round < rounds; round++)
        {
            runs.Add(work());
        }

        return Measurement.Median(runs);
    }

    /// <summary>The two sides take turns, so that a busy minute slows both.</summary>
    public void Compare(string job, Func<Measurement> ours, string reference, Func<Measurement> theirs, double? target)
    {
        var ourRuns = new List<Measurement>();
        var theirRuns = new List<Measurement>();
        for (var round = 0; round < rounds; round++)
        {
            ourRuns.Add(ours());
            theirRuns.Add(theirs());
        }

        var ourMedian = Measurement.Median(ourRuns);
        var theirMedian = Measurement.Median(theirRuns);
        var ratio = ourMedian.Seconds / theirMedian.Seconds;
        var ratios = ourRuns.Zip(theirRuns, (our, their) => our.Seconds / their.Seconds).ToList();
        var verdict = ratio > target ? ", missed" : "";
        Console.WriteLine(
            $"| {job} | {ourMedian} | {reference} | {theirMedian} "
                + $"| {ratio:0.00} ({ratios.Min():0.00} to {ratios.Max():0.00}) | {target}{verdict} |"
        );
    }
}
