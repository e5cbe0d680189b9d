using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Transformer.Checks;

/// <summary>
/// The checks with the severity `holds`, which run before a transform commits. A project's are copied to
/// meta.holding_check, so that they also hold a run without the project.
/// </summary>
internal sealed class HoldingChecks(Definitions definitions, ISession session)
{
    /// <summary>The data version of a result whose data was rolled back.</summary>
    private const string HeldVersion = "held";

    private bool HasTable => session.Describe(new("meta", "holding_check")) is not null;

    public List<Check> Read()
    {
        List<Check> checks = [.. InFiles()];
        if (!definitions.HasProject)
        {
            checks.AddRange(Copies().Select(copy => copy.ToCheck()));
            RefuseUnknownHold(checks);
        }

        return checks;
    }

    /// <summary>Brings the copies of the project's checks up to date, if the project is given.</summary>
    public void Remember()
    {
        if (!definitions.HasProject || !HasTable)
        {
            return;
        }

        var wanted = InFiles().Where(check => !check.File.IsBuiltIn).SelectMany(CopiesOf).ToHashSet();
        if (wanted.SetEquals(Copies()))
        {
            return;
        }

        var rows = wanted.Select(copy => new object?[] { copy.FilePath, copy.QueryText });
        session.InTransaction(() =>
        {
            session.Execute("DELETE FROM meta.holding_check;");
            session.Insert("meta.holding_check", ["file_path", "query_text"], rows);
        });
    }

    /// <summary>The names of the checks that held the last transform.</summary>
    public List<string> LastHeldBy() =>
        session.Query<string>($"SELECT name FROM meta.check_result WHERE data_version = '{HeldVersion}'");

    /// <summary>Throws if a check finds rows. Otherwise it clears the record of an earlier hold.</summary>
    public void Enforce(IEnumerable<Check> checks)
    {
        var failed = new List<CheckResult>();
        foreach (var check in checks)
        {
            var result = CheckQuery.Evaluate(session, check, definitions);
            if (result.Blocks && !failed.Exists(earlier => earlier.Name == result.Name))
            {
                failed.Add(result);
            }
        }

        if (failed.Count > 0)
        {
            var findings = string.Join('\n', failed.Select(Describe));
            throw new HeldException(failed, $"{findings}\nNothing was committed, so the answers are as they were.");
        }

        new CheckRecord(session).Forget(LastHeldBy());
    }

    /// <summary>
    /// Puts a hold on record, after its rollback. That may have undone an upgrade of the tool's own tables, so this
    /// writes the check's words only if the table has columns for them.
    /// </summary>
    public void Record(IReadOnlyList<CheckResult> failed)
    {
        var hasWords = session.Describe(new("meta", "check_result"))!.Any(column => column.Name == "meaning");
        var wordColumns = hasWords ? CheckRecord.WordColumns : [];
        string[] columns =
        [
            "name",
            "is_blocking",
            "failing_rows",
            "example",
            "data_version",
            "checked_at",
            .. wordColumns,
        ];
        var rows = failed.Select(
            object?[] (result) =>
                [
                    result.Name,
                    true,
                    result.FailingRows,
                    result.Example,
                    HeldVersion,
                    DateTime.UtcNow,
                    .. CheckRecord.WordsOf(result).Take(wordColumns.Length),
                ]
        );
        session.InTransaction(() =>
        {
            new CheckRecord(session).Forget([.. LastHeldBy(), .. failed.Select(result => result.Name)]);
            session.Insert("meta.check_result", columns, rows);
            Remember();
        });
    }

    private static string Describe(CheckResult check) =>
        $"Check {check.Name} held the transform: it found {check.FailingRows:N0} "
        + $"{(check.FailingRows == 1 ? "row" : "rows")}. {check.Meaning}\n  First row: {check.Example}";

    private IEnumerable<Check> InFiles() => definitions.In("checks").Where(Check.Holds).Select(Check.Parse);

    private List<Copy> Copies() =>
        HasTable ? session.Query<Copy>("SELECT file_path, query_text FROM meta.holding_check") : [];

    // The path is the same wherever the project's folder is.
    private IEnumerable<Copy> CopiesOf(Check check) =>
        check.Queries(definitions).Select(query => new Copy($"{check.Name}.sql", query.Text));

    // A check has no copy if the migration that makes their table was rolled back with the transform.
    private void RefuseUnknownHold(List<Check> known)
    {
        if (LastHeldBy().Except(known.Select(check => check.Name)).FirstOrDefault() is { } name)
        {
            throw new WarehouseException($"The project's check {name} held the last transform. Give --project.");
        }
    }

    private sealed record Copy(string FilePath, string QueryText)
    {
        public Check ToCheck() =>
            Check.Parse(new(FilePath, QueryText, IsBuiltIn: false)) with
            {
                IsForEachSource = false,
            };
    }
}
