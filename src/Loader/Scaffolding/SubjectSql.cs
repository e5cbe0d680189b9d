namespace Warehouse.Loader.Scaffolding;

/// <summary>
/// Writes the T-SQL of a new subject: its tables, the view that excludes rows, the procedure that fills core, a first
/// answer, the model's features and a check. Text from the sample file reaches them only as names made safe by <see
/// cref="SafeNames"/>, even in comments.
/// </summary>
internal sealed class SubjectSql(Subject subject)
{
    private readonly string name = subject.Name;

    private IEnumerable<string> FileColumns => subject.Columns.Select(column => column.Name);

    public IEnumerable<ProjectFile> Files(string migrationNumber)
    {
        var answer = subject.Answer();
        yield return new($"migrations/{migrationNumber}_{name}.sql", Migration());
        yield return new($"transforms/{name}/core.{name}_line.sql", LineView(subject.FirstRule()));
        yield return new($"transforms/{name}/{answer.View}.sql", AnswerView(answer));
        if (subject.HasRowModel)
        {
            yield return new($"transforms/{name}/features.{name}.sql", FeatureView());
        }

        foreach (var file in subject.Key is null ? UnkeyedFiles() : new KeyedSql(subject, subject.Key).Files())
        {
            yield return file;
        }
    }

    private IEnumerable<ProjectFile> UnkeyedFiles()
    {
        yield return new($"transforms/{name}/core.build_{name}.sql", Procedure());
        yield return new($"checks/{name}/{name}_repeated_rows.sql", RepeatedRowsCheck());
        if (subject.Id is { } id)
        {
            yield return new($"checks/{name}/{name}_repeated_ids.sql", RepeatedIdsCheck(id.Name));
        }
    }

    private string Migration()
    {
        var fileColumns = subject.Columns.Select(column => $"{column.Name} {column.Type} NULL");
        var grain = subject.Key is null ? "kept line" : $"{subject.Key.InWords}, in its current version";
        var columns = SqlLayout.OnePerLine(["load_id int NOT NULL", "line_number bigint NOT NULL", .. fileColumns]);
        return $"""
            -- One row per loaded line. The loader reads each field as its column's type,
            -- and rejects a line that does not fit.
            CREATE TABLE staging.{name} (
                {columns}
            );
            CREATE CLUSTERED COLUMNSTORE INDEX {name}_columns
            ON staging.{name};

            {SqlLayout.Comment($"One row per {grain}.")}
            CREATE TABLE core.{name} (
                {columns}
            );
            CREATE CLUSTERED COLUMNSTORE INDEX {name}_columns
            ON core.{name};

            """;
    }

    private string LineView(FirstRule rule) =>
        $"""
            -- One row per staged line, with the rule that excludes it, or NULL. Which lines are kept?
            CREATE VIEW core.{name}_line AS
            SELECT
                {LineColumns()},
                -- Your rules go here, each a WHEN with a name of up to 40 characters. The first that holds counts.
                CASE
                    WHEN {rule.Condition} THEN '{rule.Name}'
                END AS exclusion
            FROM staging.{name};

            """;

    private string LineColumns()
    {
        var pastDates = subject
            .Columns.Where(column => column.HasShortPastYears)
            .Select(column => column.Name)
            .ToList();
        var plain = SqlLayout.NameList(subject.TableColumns.Except(pastDates), indent: 4);
        return SqlLayout.OnePerLine(pastDates.Select(InThePast).Prepend(plain));
    }

    private static string InThePast(string column) =>
        $"""
            -- Its years have two digits, so a date in the future belongs to the century before.
                CASE
                    WHEN {column} > SYSUTCDATETIME()
                    THEN DATEADD(year, -100, {column})
                    ELSE {column}
                END AS {column}
            """;

    private string Procedure() =>
        $"""
            -- Fills core.{name}: one row per kept line.
            -- It redoes only the loads that are new, replaced or removed.
            CREATE PROCEDURE core.build_{name} AS
            BEGIN
                {RecordChanges()}

                DELETE FROM core.{name}
                WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1);

                INSERT INTO core.{name} (
                    {SqlLayout.NameList(subject.TableColumns, indent: 8)}
                )
                SELECT
                    {SqlLayout.NameList(subject.TableColumns, indent: 8)}
                FROM core.{name}_line
                WHERE exclusion IS NULL
                    AND load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1 AND is_held = 1);

                -- Each outcome is counted from its own rows. A built-in check blocks unless they add up to the load's.
                INSERT INTO meta.transform_outcome (load_id, outcome, row_count)
                SELECT load_id, 'kept', COUNT_BIG(*)
                FROM core.{name}
                WHERE load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1 AND is_held = 1)
                GROUP BY load_id
                UNION ALL
                SELECT load_id, exclusion, COUNT_BIG(*)
                FROM core.{name}_line
                WHERE exclusion IS NOT NULL
                    AND load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1 AND is_held = 1)
                GROUP BY load_id, exclusion;
            END;

            """;

    /// <summary>Lets a procedure that the user adds on top redo only the changed loads or days.</summary>
    private string RecordChanges()
    {
        const string loads = """
            -- A procedure of yours that builds on this one finds these loads in meta.changed_load.
                INSERT INTO meta.transform_change (kind, load_id)
                SELECT 'load', load_id FROM meta.transform_scope WHERE is_changed = 1;
            """;
        if (subject.Time is not { Name: var time })
        {
            return loads;
        }

        return $"""
            {loads}

                -- It finds the days that lose or gain rows in meta.changed_day.
                INSERT INTO meta.transform_change (kind, calendar_on)
                SELECT 'day', CAST({time} AS date)
                FROM core.{name}
                WHERE {time} IS NOT NULL
                    AND load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1)
                UNION
                SELECT 'day', CAST({time} AS date)
                FROM core.{name}_line
                WHERE {time} IS NOT NULL
                    AND load_id IN (SELECT load_id FROM meta.transform_scope WHERE is_changed = 1 AND is_held = 1);
            """;
    }

    private string AnswerView(FirstAnswer answer)
    {
        var key = answer.Key;
        var keyColumn = SqlLayout.Aliased(key.Sql, key.Name);
        var averages = subject.Averages.Select(average => SqlLayout.Aliased(Average(average.Of), average.Name));
        return $"""
            -- One row per {answer.Grain}, over kept rows. How many are there, and what is usual?
            CREATE VIEW {answer.View} AS
            SELECT
                {SqlLayout.OnePerLine([keyColumn, "COUNT_BIG(*) AS row_count", .. averages])}
            FROM core.{name}
            GROUP BY
                {key.Sql};

            """;
    }

    /// <summary>The cast to float keeps the average of whole numbers from being cut to a whole number.</summary>
    private static string Average(SubjectColumn column) => $"AVG({column.AsFloat})";

    private string FeatureView()
    {
        string[] columns =
        [
            subject.Id?.Name ?? "CONCAT(load_id, ':', line_number) AS row_label",
            subject.Time!.Name,
            subject.Target!.Name,
            .. subject.Numbers.Concat(subject.Categories).Select(column => column.Name),
            .. subject.CalendarFeatures().Select(feature => SqlLayout.Aliased(feature.Sql, feature.Name)),
        ];

        // A keyed subject keeps rows with no time, which a model cannot use.
        var filter = subject.Key is null ? "" : $"\nWHERE {subject.Time.Name} IS NOT NULL";
        return $"""
            -- One row per kept line, with what is known beforehand.
            -- What will {subject.Target.Name} be? It is NULL in a row to be scored.
            -- Take out of the model any column that is known only afterwards, or its scores will be too good.
            CREATE VIEW features.{name} AS
            SELECT
                {SqlLayout.OnePerLine(columns)}
            FROM core.{name}{filter};

            """;
    }

    private string RepeatedIdsCheck(string id)
    {
        var meaning =
            $"The same {id} is in several files, so core.{name} may count one thing twice. "
            + $"To keep the newest row of each, write the subject with `warehouse new --key {id}`. "
            + "Or unload the older file, if the newer holds all of it.";
        return $"""
            {SqlLayout.Comment(meaning)}
            -- Severity: warns
            SELECT
                {id} AS repeated_id,
                MIN(load_id) AS first_load_id,
                MAX(load_id) AS last_load_id
            FROM core.{name}
            WHERE {id} IS NOT NULL
            GROUP BY {id}
            HAVING MIN(load_id) < MAX(load_id);

            """;
    }

    private string RepeatedRowsCheck()
    {
        var meaning =
            $"Rows of core.{name} are the same in every column, as when two files overlap. "
            + "Unload one, or write the subject with `warehouse new --key COLUMN` to keep one row for each key.";
        return $"""
            {SqlLayout.Comment(meaning)}
            -- Severity: warns
            SELECT
                MIN(load_id) AS first_load_id,
                MAX(load_id) AS last_load_id,
                MAX(line_number) AS last_line_number,
                COUNT_BIG(*) AS copies
            FROM core.{name}
            GROUP BY
                {SqlLayout.NameList(FileColumns, indent: 4)}
            HAVING COUNT_BIG(*) > 1;

            """;
    }
}
