using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;
using Warehouse.Benchmarks.Jobs;
using Warehouse.Benchmarks.Measuring;
using Warehouse.Benchmarks.References;

namespace Warehouse.Benchmarks;

/// <summary>The command line of the benchmarks. It runs each named job in a scratch folder of its own.</summary>
internal static class Program
{
    private static readonly Dictionary<string, Action<Lab>> Usual = new()
    {
        ["csv"] = LoadJobs.Csv,
        ["parquet"] = LoadJobs.Parquet,
        ["formats"] = LoadJobs.Formats,
        ["bikes"] = TransformJobs.Bikes,
        ["taxis"] = TransformJobs.Taxis,
        ["zones"] = ZonesJob.Run,
        ["month"] = GrowthJobs.OneMoreMonth,
        ["tenfold"] = GrowthJobs.Tenfold,
        ["train"] = TrainJob.Run,
        ["idle"] = IdleJob.Run,
        ["server"] = ServerJob.Run,
        ["scaling"] = ScalingJob.Run,
    };

    private static readonly Dictionary<string, Action<Lab>> OnRequest = new()
    {
        ["serve"] = lab => new ServeJob(lab).Run(),
        ["snapshot"] = lab => new SnapshotJob(lab).Run(),
        ["full-bikes"] = lab => FullSizeJob.Run(lab, new("bike", 269_000_000, new(2013, 6, 1), Months: 139)),
        ["full-taxis"] = lab => FullSizeJob.Run(lab, new("taxi", 162_000_000, new(2019, 1, 1), Months: 40)),
        ["full-subway"] = lab => FullSizeJob.Run(lab, new("subway", 111_000_000, new(2020, 7, 1), Months: 54)),
    };

    private static int Main(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        if (args is [Reference.Flag, .. var rest])
        {
            Reference.Run(rest);
            return 0;
        }

        var all = Usual.Concat(OnRequest).ToDictionary();
        var jobs = new Argument<string[]>("JOB")
        {
            Description = "Default: all but the full-size runs, serve and snapshot.",
            Arity = ArgumentArity.ZeroOrMore,
        }.AcceptOnlyFromAmong([.. all.Keys]);
        var rounds = new Option<int>("--rounds")
        {
            Description = "How many times each side runs.",
            DefaultValueFactory = _ => 3,
        };
        var scale = new Option<double>("--scale")
        {
            Description = "Multiplies every number of rows.",
            DefaultValueFactory = _ => 1,
        };
        var folder = new Option<string>("--in")
        {
            Description = "Where to make the scratch folder.",
            DefaultValueFactory = _ => Path.GetTempPath(),
        };
        var keep = new Option<bool>("--keep") { Description = "Leave the scratch folder, to profile what is in it." };
        var tool = new Option<string>("--tool")
        {
            Description = "An installed `warehouse` to measure. Default: the one built beside this.",
        };
        var root = new RootCommand(
            "Runs each job beside its reference on generated files, and prints the ratio and peak memory."
        )
        {
            jobs,
            rounds,
            scale,
            folder,
            keep,
            tool,
        };
        root.SetAction(parsed =>
        {
            Console.WriteLine(
                $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}, "
                    + $"{Environment.ProcessorCount} cores, {RuntimeInformation.FrameworkDescription}. "
                    + $"Medians of {parsed.GetValue(rounds)}."
            );
            foreach (var job in parsed.GetValue(jobs) is { Length: > 0 } named ? named : [.. Usual.Keys])
            {
                var scratch = Directory.CreateDirectory(
                    Path.Combine(parsed.GetRequiredValue(folder), $"warehouse-{job}-{Environment.ProcessId}")
                );
                try
                {
                    var lab = new Lab(
                        scratch.FullName,
                        Math.Max(1, parsed.GetValue(rounds)),
                        parsed.GetValue(scale),
                        parsed.GetValue(tool)
                    );
                    all[job](lab);
                }
                finally
                {
                    if (!parsed.GetValue(keep))
                    {
                        scratch.Delete(recursive: true);
                    }
                }
            }
        });
        return root.Parse(args).Invoke();
    }
}
