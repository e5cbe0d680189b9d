using Warehouse.Database;

namespace Warehouse.Transformer.Checks;

/// <summary>Runs the checks and keeps their results in meta.check_result.</summary>
internal sealed class Checker(Workspace workspace)
{
    private const string NeedsTheProject =
        "It is the project's, and this is its last result. Give --project to run it again.";

    /// <summary>
    /// Without the project, its checks cannot run. Those that blocked when they last ran still block, so they are
    /// among the results.
    /// </summary>
    /// <param name="onlyIfChanged">Reuse a result if what the check reads is unchanged, unless it blocked.</param>
    /// <param name="names">The checks to run. None means all.</param>
    public IReadOnlyList<CheckResult> Run(bool onlyIfChanged = false, IReadOnlyList<string>? names = null)
    {
        var checks = CheckSelection.Of(workspace.Definitions, names ?? []);
        using var session = workspace.Engine.Connect();
        var record = new CheckRecord(session);
        var earlier = record.Read();
        var reusable = onlyIfChanged ? earlier.FindAll(IsReusable) : [];
        var versions = new CheckVersions(session, workspace.Definitions);
        var sourcePasses = new SourcePasses(session, workspace.Definitions, versions);

        List<CheckResult> results = [];
        List<VersionedResult> fresh = [];
        foreach (var check in checks)
        {
            var stored = reusable.Find(entry => entry.Result.Name == check.Name);
            if (stored is not null && stored.DataVersion == versions.Of(check, stored.Result.Warns))
            {
                results.Add(stored.Result with { Meaning = check.Meaning });
                continue;
            }

            workspace.Feedback.Progress(new("check", results.Count, checks.Count, "checks"));
            var result = check.IsForEachSource
                ? sourcePasses.Run(check, resumes: stored is not null)
                : CheckQuery.EvaluateOrExplain(session, check, [check.File.Script]);
            results.Add(result);
            fresh.Add(new(result, check.File.IsBuiltIn, versions.Of(check, result.Warns)));
        }

        var isEveryCheck = names is null or [];
        var withoutFile = earlier.FindAll(entry =>
            isEveryCheck && !checks.Exists(check => check.Name == entry.Result.Name)
        );
        var deleted = withoutFile.FindAll(entry => entry.IsBuiltIn || workspace.Definitions.HasProject);
        session.InTransaction(() =>
        {
            record.Forget(deleted.ConvertAll(entry => entry.Result.Name));
            record.Write(fresh);
        });

        var stillBlocking = withoutFile.Except(deleted).Where(entry => entry.Result.Blocks);
        return [.. results, .. stillBlocking.Select(entry => entry.Result with { Meaning = NeedsTheProject })];
    }

    /// <summary>The blocking checks that failed when they last ran.</summary>
    public List<string> Blocking()
    {
        using var session = workspace.Engine.Connect();
        var results = new CheckRecord(session).Read().Select(entry => entry.Result);
        return [.. results.Where(result => result.Blocks).Select(result => result.Name)];
    }

    // A check that blocked or could not run is always run again, because the user may have mended the cause by hand.
    private static bool IsReusable(VersionedResult entry) =>
        !entry.Result.Blocks && entry.Result.Error is null && entry.DataVersion != CheckRecord.ExpiredVersion;
}
