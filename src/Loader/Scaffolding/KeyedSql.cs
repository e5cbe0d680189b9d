namespace Warehouse.Loader.Scaffolding;

/// <summary>
/// Writes the T-SQL that only a keyed subject has: the view that ranks the versions of each key, the procedure that
/// keeps the current ones, and the checks of the key.
/// </summary>
internal sealed class KeyedSql(Subject subject, SubjectKey key)
{
    /// <summary>Follows a key of text, so that its case counts.</summary>
    public const string Exactly = " COLLATE Latin1_General_BIN2";

    private const string HeldLoads = "load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_held = 1)";

    private readonly string name = subject.Name;
    private readonly string outcome = subject.Unused("outcome");
    private readonly string isCurrent = subject.Unused("is_current");
    private readonly string versionRank = subject.Unused("version_rank");
    private readonly string newestFileRank = subject.Unused("newest_file_rank");

    public IEnumerable<ProjectFile> Files()
    {
        yield return new($"transforms/{name}/core.{name}_version.sql", VersionView());
        yield return new($"transforms/{name}/core.build_{name}.sql", Procedure());
        yield return new($"checks/{name}/{name}_key.sql", KeyCheck());
        if (key.IsSnapshot)
        {
            yield return new($"checks/{name}/{name}_partial_snapshot.sql", PartialSnapshotCheck());
        }

        if (key.Columns.Any(column => column.Type.IsText))
        {
            yield return SpellingsCheck(name, key.Columns.Select(column => column.Name));
        }
    }

    /// <summary>The key's columns, one a line. Text is compared exactly, since some ids differ only in case.</summary>
    private string ExactKey(string prefix, int indent) =>
        string.Join(
            ",\n" + new string(' ', indent),
            key.Columns.Select(column => prefix + column.Name + (column.Type.IsText ? Exactly : ""))
        );

    private string VersionView()
    {
        var meaning =
            $"One row per staged line, as a version of its {key.InWords}. Which version is current, and why are the "
            + "others not? If a rule excludes the newest version, its key has no current row.";
        var byUpdate = key.Updated is null ? "" : $"line.{key.Updated.Name} DESC, ";
        var lineColumns = subject.TableColumns.Append("exclusion").Select(column => $"line.{column}");
        var gone = key.IsSnapshot ? $"\n        WHEN {newestFileRank} > 1 THEN 'gone'" : "";
        var isInNewestFile = key.IsSnapshot ? $" AND {newestFileRank} = 1" : "";
        return $"""
            {SqlLayout.Comment(meaning)}
            CREATE VIEW core.{name}_version AS
            WITH {RankedFiles()},
            ranked AS (
                SELECT
                    {SqlLayout.NameList(lineColumns, indent: 8)},{NewestFileOfKey()}
                    ROW_NUMBER() OVER (
                        PARTITION BY
                            {ExactKey("line.", indent: 16)}
                        ORDER BY {byUpdate}files.file_rank, line.line_number DESC
                    ) AS {versionRank}
                FROM core.{name}_line AS line
                JOIN files ON files.load_id = line.load_id
            )
            SELECT
                {SqlLayout.NameList(subject.TableColumns, indent: 4)},
                {versionRank}, -- 1 is the newest
                CASE
                    WHEN exclusion IS NOT NULL THEN exclusion
                    WHEN {versionRank} > 1 THEN 'superseded'{gone}
                    ELSE 'kept'
                END AS {outcome},
                CAST(IIF(exclusion IS NULL AND {versionRank} = 1{isInNewestFile}, 1, 0) AS bit) AS {isCurrent}
            FROM ranked;

            """;
    }

    private string NewestFileOfKey()
    {
        if (!key.IsSnapshot)
        {
            return "";
        }

        return $"""

                    MIN(files.file_rank) OVER (
                        PARTITION BY
                            {ExactKey("line.", indent: 16)}
                    ) AS {newestFileRank},
            """;
    }

    /// <summary>The common table <c>files</c>, in which the newest file has the rank 1.</summary>
    private string RankedFiles()
    {
        if (key is not { IsSnapshot: true, Updated: { } updated })
        {
            return $"""
                files AS (
                    -- The newest file is first: by the date in its name, else by when it was modified.
                    SELECT edition.load_id, ROW_NUMBER() OVER (ORDER BY edition.edition_number DESC) AS file_rank
                    FROM meta.load_edition AS edition
                    WHERE edition.source = '{name}'
                )
                """;
        }

        // A version number cannot stand in for a date.
        var fileDate = updated.Type.IsTemporal
            ? "COALESCE(edition.named_at, updates.last_update, edition.modified_at)"
            : "edition.named_at";
        return $"""
            updates AS (
                SELECT load_id, MAX({updated.Name}) AS last_update
                FROM core.{name}_line
                GROUP BY load_id
            ),
            files AS (
                -- The newest file is first: by the date in its name, else its last update, else when it was modified.
                SELECT
                    edition.load_id,
                    ROW_NUMBER() OVER (
                        ORDER BY
                            {fileDate} DESC,
                            updates.last_update DESC,
                            edition.edition_number DESC
                    ) AS file_rank
                FROM meta.load_edition AS edition
                LEFT JOIN updates ON updates.load_id = edition.load_id
                WHERE edition.source = '{name}'
            )
            """;
    }

    private string Procedure()
    {
        var meaning =
            $"Fills core.{name}: one row per {key.InWords}, in its current version. "
            + "Any file can change which version that is, so every load is judged again.";
        return $"""
            {SqlLayout.Comment(meaning)}
            -- Across loads: handled
            CREATE PROCEDURE core.build_{name} AS
            BEGIN
                -- A procedure of yours that builds on this one finds these loads in meta.changed_load.
                INSERT INTO meta.transform_change (kind, load_id)
                SELECT 'load', load_id FROM meta.transform_scope;{RecordDays()}

                DELETE FROM core.{name};

                INSERT INTO core.{name} (
                    {SqlLayout.NameList(subject.TableColumns, indent: 8)}
                )
                SELECT
                    {SqlLayout.NameList(subject.TableColumns, indent: 8)}
                FROM core.{name}_version
                WHERE {isCurrent} = 1
                    AND {HeldLoads};

                -- Each outcome is counted from its own rows. A built-in check blocks unless they add up to the load's.
                INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
                SELECT load_id, 'kept', COUNT_BIG(*)
                FROM core.{name}
                GROUP BY load_id
                UNION ALL
                SELECT load_id, {outcome}, COUNT_BIG(*)
                FROM core.{name}_version
                WHERE {isCurrent} = 0
                    AND {HeldLoads}
                GROUP BY load_id, {outcome};
            END;

            """;
    }

    private string RecordDays()
    {
        if (subject.Time is not { Name: var time })
        {
            return "";
        }

        return $"""


                -- It finds the days that may lose or gain rows in meta.changed_day.
                INSERT INTO meta.transform_change (kind, calendar_on)
                SELECT 'day', CAST({time} AS date)
                FROM core.{name}
                WHERE {time} IS NOT NULL
                UNION
                SELECT 'day', CAST({time} AS date)
                FROM core.{name}_line
                WHERE {time} IS NOT NULL;
            """;
    }

    private string KeyCheck()
    {
        var meaning =
            $"Several rows of core.{name} have the same {key.InWords}, so one thing is counted twice. "
            + $"Look for a join that repeats rows in core.{name}_version or core.build_{name}.";
        return $"""
            {SqlLayout.Comment(meaning)}
            -- Severity: blocks
            SELECT
                {KeyExamples()},
                COUNT_BIG(*) AS row_count
            FROM core.{name}
            GROUP BY
                {ExactKey("", indent: 4)}
            HAVING COUNT_BIG(*) > 1;

            """;
    }

    private string PartialSnapshotCheck()
    {
        var meaning =
            "The newest snapshot has at most half the rows of the one before it, or the same date in its name. It may "
            + $"be a failed export or one part of several, and every key that it lacks is gone from core.{name}. "
            + "If so, take it out with `warehouse unload`. To keep such a file from the answers, make this check hold.";
        return $"""
            {SqlLayout.Comment(meaning)}
            -- Severity: warns
            WITH files AS (
                SELECT
                    edition.load_id, edition.named_at, file_load.file_name, file_load.rows_loaded,
                    ROW_NUMBER() OVER (ORDER BY edition.edition_number DESC) AS file_rank
                FROM meta.load_edition AS edition
                JOIN meta.file_load ON file_load.load_id = edition.load_id
                WHERE edition.source = '{name}'
            )
            SELECT newest.load_id, newest.file_name, newest.rows_loaded, earlier.rows_loaded AS rows_before
            FROM files AS newest
            JOIN files AS earlier ON earlier.file_rank = 2
            WHERE newest.file_rank = 1
                AND (2 * newest.rows_loaded <= earlier.rows_loaded OR newest.named_at = earlier.named_at);

            """;
    }

    private string KeyExamples() =>
        SqlLayout.OnePerLine(key.Columns.Select(column => SqlLayout.Aliased(Example(column), column.Name)));

    /// <summary>Text that is grouped under another collation can be selected only through an aggregate.</summary>
    private static string Example(SubjectColumn column) => column.Type.IsText ? $"MIN({column.Name})" : column.Name;

    /// <summary>The check that a subject has if any part of its key is text.</summary>
    public static ProjectFile SpellingsCheck(string name, IEnumerable<string> keyColumns)
    {
        var meaning =
            $"Keys of core.{name} differ only in case, and are kept as different things. If they are the same, "
            + $"select the key with UPPER in core.{name}_line. If they are not, delete this check.";
        var columns = SqlLayout.NameList(keyColumns, indent: 4);
        var query = $"""
            {SqlLayout.Comment(meaning)}
            -- Severity: warns
            SELECT
                {columns},
                COUNT_BIG(*) AS row_count
            FROM core.{name}
            GROUP BY
                {columns}
            HAVING COUNT_BIG(*) > 1;

            """;
        return new($"checks/{name}/{name}_key_spellings.sql", query);
    }
}
