using System.Data.Common;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect.Scripts;

namespace Warehouse.Transformer.Checks;

/// <param name="Example">The first failing row.</param>
internal sealed record CheckResult(string Name, string Meaning, bool IsBlocking, long FailingRows, string? Example)
{
    public bool Blocks => IsBlocking && FailingRows > 0;

    public bool Warns => !IsBlocking && FailingRows > 0;
}

/// <summary>Runs the checks and keeps their results in meta.check_result.</summary>
internal sealed class Checker(Workspace workspace)
{
    private const int LongestExample = 1000;

    /// <param name="onlyIfChanged">Reuse a result from today on the same data, unless it blocked.</param>
    /// <param name="names">The checks to run. None means all.</param>
    public IReadOnlyList<CheckResult> Run(bool onlyIfChanged = false, IReadOnlyList<string>? names = null)
    {
        using var session = workspace.Engine.Connect();
        var checks = workspace.Definitions.In("checks").Select(Check.Parse).ToList();
        checks.RemoveAll(check => names is { Count: > 0 } && !names.Contains(check.Name));
        var dataVersion = CheckedDataVersion(session);
        var reusable = onlyIfChanged ? ReusableResults(session) : [];

        var results = new List<CheckResult>();
        var ranAny = false;
        foreach (var check in checks)
        {
            var stored = reusable.Find(row => row.DataVersion == VersionOf(check, dataVersion));
            if (stored is not null)
            {
                results.Add(new(check.Name, check.Meaning, check.IsBlocking, stored.FailingRows, stored.Example));
                continue;
            }

            workspace.Feedback.Progress(new("check", results.Count, checks.Count, "checks"));
            results.Add(Evaluate(session, check));
            ranAny = true;
        }

        if (ranAny)
        {
            session.InTransaction(() => Store(session, checks, results, dataVersion));
        }

        return results;
    }

    /// <summary>The blocking checks that found rows when they last ran.</summary>
    public List<string> Blocking()
    {
        using var session = workspace.Engine.Connect();
        return session.Query<string>(
            "SELECT name FROM meta.check_result WHERE is_blocking = 1 AND failing_rows > 0 ORDER BY name"
        );
    }

    // The date is part of it because a check may compare the data with today.
    private static string CheckedDataVersion(ISession session)
    {
        var today = DateOnly.FromDateTime(DateTime.UtcNow);
        var freshnessRules = "SELECT CONCAT(source, ' ', most_days_old) FROM meta.freshness_rule";
        return DataVersion.Of(session, freshnessRules, [$"{today.DayNumber}"]);
    }

    private static string VersionOf(Check check, string dataVersion) =>
        DefinitionFile.Hash($"{check.Name} {check.File.Checksum} {dataVersion}");

    // A check that blocked is always run again, because the user may have mended the data by hand.
    private static List<StoredResult> ReusableResults(ISession session) =>
        session.Query<StoredResult>(
            """
            SELECT data_version, failing_rows, example
            FROM meta.check_result
            WHERE is_blocking = 0 OR failing_rows = 0
            """
        );

    private static string Describe(DbDataReader row)
    {
        var pairs = ValueText.Row(row).Select((value, column) => $"{row.GetName(column)} = {value ?? "NULL"}");
        var text = string.Join(", ", pairs);
        return text[..Math.Min(text.Length, LongestExample)];
    }

    private CheckResult Evaluate(ISession session, Check check)
    {
        if (!ScriptOutline.Of(check.File.Script).IsQuery)
        {
            throw new WarehouseException($"{check.File.Path} must be a SELECT: a check changes nothing.");
        }

        string? example = null;
        long failingRows = 0;
        foreach (var query in check.Queries(workspace.Definitions))
        {
            using var reader = session.Read(query);
            while (reader.Read())
            {
                example ??= Describe(reader);
                failingRows++;
            }
        }

        return new(check.Name, check.Meaning, check.IsBlocking, failingRows, example);
    }

    private void Store(ISession session, List<Check> checks, List<CheckResult> results, string dataVersion)
    {
        // A run without the warehouse's project keeps what the project's checks last found.
        var lacksItsProject =
            !workspace.Definitions.HasProject && session.Describe(new("meta", "project_migration")) is not null;
        var names = string.Join(", ", checks.Select(check => SqlText.Literal(check.Name)));
        var filter = lacksItsProject ? $" WHERE name IN ({names})" : "";
        session.Execute($"DELETE FROM meta.check_result{filter};");

        var rows = new List<object?[]>();
        foreach (var (check, result) in checks.Zip(results))
        {
            var version = VersionOf(check, dataVersion);
            rows.Add([result.Name, result.IsBlocking, result.FailingRows, result.Example, version, DateTime.UtcNow]);
        }

        string[] columns = ["name", "is_blocking", "failing_rows", "example", "data_version", "checked_at"];
        session.Insert("meta.check_result", columns, rows);
    }

    private sealed record StoredResult(string DataVersion, long FailingRows, string? Example);
}
