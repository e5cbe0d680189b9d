using System.Diagnostics;

namespace Warehouse.EndToEnd.Faults;

/// <summary>Stops the tool in the worst ways, runs it again, and compares the answers with those of a clean build.</summary>
public sealed class InterruptionTests(InterruptionTests.CleanBuild clean) : IClassFixture<InterruptionTests.CleanBuild>
{
    [Fact]
    public void Steps_KilledAtRandomMoments_AreFinishedByTheNextRun()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        var random = new Random(11);
        foreach (var (command, took) in clean.Steps)
        {
            // From the clean build's own pace, so that the kills land inside the work on any machine.
            for (var kill = 0; kill < 2; kill++)
            {
                using var process = warehouse.Start(command);
                process.WaitForExit(took * (0.25 + (0.7 * random.NextDouble())) + clean.StartUp);
                process.Kill();
                process.WaitForExit();
            }

            warehouse.Run(command).Succeeds();
        }

        Assert.Contains("interrupted", warehouse.Rows("SELECT outcome FROM meta.run"));
        clean.AssertSame(warehouse);
    }

    [Fact]
    public void Steps_TheDiskFills_FailInASentenceAndAreFinishedByTheNextRun()
    {
        Assert.SkipUnless(
            OperatingSystem.IsLinux(),
            "Fills the disk by a limit on the size of files, which needs Linux."
        );
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        foreach (var (command, _) in clean.Steps.Take(2))
        {
            warehouse.Close();

            // The runtime's double mapping of code is a file too, and would be the first to meet the limit.
            var full = Process
                .Start(
                    new ProcessStartInfo(
                        "bash",
                        [
                            "-c",
                            "trap '' XFSZ; ulimit -f 300; exec \"$@\"",
                            "-",
                            "dotnet",
                            Tool.Assembly,
                            .. command,
                            "--db",
                            warehouse.Target,
                        ]
                    )
                    {
                        Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
                        RedirectStandardOutput = true,
                        RedirectStandardError = true,
                    }
                )
                .Finish();

            Assert.True(
                full.ExitCode == 1 && full.Error.Contains("File too large", StringComparison.Ordinal),
                $"{command[0]} gave {full.ExitCode}: {full.Error}"
            );
            Assert.DoesNotContain("fault of its own", full.Error, StringComparison.Ordinal);
            warehouse.Run(command).Succeeds();
        }

        warehouse.Run(clean.Steps[2].Command).Succeeds();
        clean.AssertSame(warehouse);
    }

    [Fact]
    public void Loads_ReplacementsAndUnloadsInAnyOrder_EqualOneFullBuildOfWhatRemains()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        var reissues = SampleWarehouse.WriteFiles(Path.Combine(warehouse.Folder, "reissued"), seed: 2);
        var (random, files) = (new Random(5), clean.Files.Concat(reissues).ToArray());
        for (var round = 0; round < 4; round++)
        {
            warehouse.LoadPaths(random.GetItems(files, 12));
            var held = warehouse.Rows("SELECT load_id FROM meta.file_load WHERE status = 'loaded' ORDER BY load_id");
            warehouse.Run("unload", held[random.Next(held.Length)]).Succeeds();
            warehouse.Transform();
        }

        // A file at a time and in the same order, since the newer of two revises the older.
        using var fresh = TestWarehouse.Open(EngineKind.Embedded);
        Array.ForEach(
            warehouse.Rows("SELECT path FROM meta.file_load WHERE status = 'loaded' ORDER BY load_id"),
            path => fresh.LoadPaths(path)
        );
        fresh.Transform();

        Assert.Contains("replaced", warehouse.Rows("SELECT status FROM meta.file_load"));
        Views.AssertSame(CleanBuild.Answers(fresh), CleanBuild.Answers(warehouse));
    }

    public sealed class CleanBuild : IDisposable
    {
        private readonly TestWarehouse warehouse = TestWarehouse.Open(EngineKind.Embedded);
        private readonly Dictionary<string, string[]> answers;

        public CleanBuild()
        {
            Files = SampleWarehouse.WriteFiles(warehouse.Folder);
            StartUp = Time(["query", "SELECT 1"]);
            string[][] commands =
            [
                ["load", .. Files],
                ["transform"],
                ["train", "bike-departures", "taxi-fare"],
            ];
            Steps = [.. commands.Select(command => (command, Time(command) - StartUp))];
            answers = Answers(warehouse);
        }

        public string[] Files { get; }

        public TimeSpan StartUp { get; }

        public IReadOnlyList<(string[] Command, TimeSpan Took)> Steps { get; }

        public void Dispose() => warehouse.Dispose();

        /// <summary>Without the journal's own views, which show the way taken, but with the models' predictions.</summary>
        internal static Dictionary<string, string[]> Answers(TestWarehouse built)
        {
            built.Run("check").Succeeds();
            return Views.Read(
                built,
                Views
                    .Named(built, "answers.%", "ml.test_prediction")
                    .Where(view =>
                        !view.StartsWith("answers.model_", StringComparison.Ordinal)
                        && view
                            is not (
                                "answers.loads"
                                or "answers.files"
                                or "answers.check_results"
                                or "answers.schema_changes"
                                or "answers.rejects_by_reason"
                            )
                    )
            );
        }

        internal void AssertSame(TestWarehouse other) => Views.AssertSame(answers, Answers(other));

        private TimeSpan Time(string[] command)
        {
            var clock = Stopwatch.StartNew();
            warehouse.Start(command).Finish().Succeeds();
            return clock.Elapsed;
        }
    }
}
