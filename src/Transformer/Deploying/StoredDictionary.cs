using Warehouse.Database;
using Warehouse.Database.Fabric;
using Warehouse.Database.Meanings;
using Warehouse.Dialect;
using Warehouse.Dialect.Lineage;

namespace Warehouse.Transformer.Deploying;

/// <summary>Keeps the meanings of columns behind answers.data_dictionary, and as the engine's own comments.</summary>
internal sealed class StoredDictionary(Workspace workspace, ISession session)
{
    private const int MostRowsPerInsert = 1000;

    private static readonly ObjectName Versions = new("meta", "dictionary_version");

    private static readonly string[] HiddenSchemas = ["staging", "work", "meta", "sys", "information_schema"];

    private static readonly string[] Columns =
    [
        "schema_name",
        "object_name",
        "column_name",
        "data_type",
        "ordinal_position",
        "meaning",
        "comes_from",
        "object_meaning",
    ];

    /// <summary>Costs one small query if nothing has changed.</summary>
    public void WriteIfStale()
    {
        if (session.Describe(Versions) is null)
        {
            return;
        }

        var hasComments = session.Scalar<bool?>(
            "SELECT has_comments FROM meta.dictionary_version WHERE version = @version",
            new { version = ColumnMeanings.VersionOf(workspace.Definitions) }
        );
        if (hasComments is null || (hasComments is false && session.CanWriteComments))
        {
            Write();
        }
    }

    public void Write()
    {
        if (session.Describe(Versions) is null)
        {
            return;
        }

        var meanings = ColumnMeanings.Of(workspace.Definitions);
        foreach (var stray in meanings.Strays.Where(stray => !stray.File.IsBuiltIn))
        {
            workspace.Feedback.Warn($"{stray.Place}: there is no column {stray.Objects}.{stray.Column}.");
        }

        var before = session
            .Query<Row>($"SELECT {string.Join(", ", Columns)} FROM meta.column_meaning")
            .ToDictionary(row => row.Column);
        var rows = ReadCatalogue().Select(row => Described(row, meanings, before)).OfType<Row>().ToList();
        var hasComments = session.CanWriteComments;
        session.InTransaction(() =>
        {
            session.Execute("DELETE FROM meta.column_meaning; DELETE FROM meta.dictionary_version;");
            Insert(rows);
            RecordVersions(hasComments);
            if (hasComments)
            {
                session.WriteComments([.. rows.SelectMany(row => CommentsOf(row, before))]);
            }
        });
    }

    private static string LiteralOf(object? value) =>
        value is string text ? SqlText.Literal(text) : FormattableString.Invariant($"{value ?? "NULL"}");

    /// <summary>Where there is no meaning and was none, a comment that someone else wrote is left alone.</summary>
    private static IEnumerable<ObjectComment> CommentsOf(Row row, Dictionary<ObjectColumn, Row> before)
    {
        var old = before.GetValueOrDefault(row.Column);
        if (row.OrdinalPosition == 1 && (row.ObjectMeaning ?? old?.ObjectMeaning) is not null)
        {
            yield return new(row.Column.Owner, null, row.ObjectMeaning);
        }

        if ((row.Meaning ?? old?.Meaning) is not null)
        {
            yield return new(row.Column.Owner, row.ColumnName, row.Meaning);
        }
    }

    /// <summary>A run without the project keeps what is said of the project's objects.</summary>
    private Row? Described(Row row, ColumnMeanings meanings, Dictionary<ObjectColumn, Row> before)
    {
        if (!meanings.Knows(row.Column.Owner))
        {
            return workspace.Definitions.HasProject ? null : before.GetValueOrDefault(row.Column);
        }

        var sources = meanings.SourcesOf(row.Column);
        return row with
        {
            Meaning = meanings.MeaningOf(row.Column),
            ComesFrom = sources.Count == 0 ? null : string.Join(", ", sources),
            ObjectMeaning = meanings.MeaningOf(row.Column.Owner),
        };
    }

    private IEnumerable<Row> ReadCatalogue() =>
        session
            .Query<Row>(
                """
                SELECT
                    TABLE_SCHEMA AS schema_name, TABLE_NAME AS object_name, COLUMN_NAME AS column_name,
                    DATA_TYPE AS data_type, CAST(ORDINAL_POSITION AS int) AS ordinal_position
                FROM INFORMATION_SCHEMA.COLUMNS
                """
            )
            .Where(row => !HiddenSchemas.Any(row.Column.Owner.IsIn));

    /// <summary>Fabric takes bulk rows only through a staging folder, which a deployment does not ask for.</summary>
    private void Insert(List<Row> rows)
    {
        if (workspace.Engine is not FabricScripts)
        {
            session.Insert("meta.column_meaning", Columns, rows.Select(row => row.Values));
            return;
        }

        var tuples = rows.Select(row => $"({string.Join(", ", row.Values.Select(LiteralOf))})");
        foreach (var chunk in tuples.Chunk(MostRowsPerInsert))
        {
            var values = string.Join(",\n", chunk);
            session.Execute($"INSERT INTO meta.column_meaning ({string.Join(", ", Columns)}) VALUES {values};");
        }
    }

    /// <summary>The rows are current both for a run with the project and for one without it.</summary>
    private void RecordVersions(bool hasComments)
    {
        var builtIn = workspace.Definitions.Where(file => file.IsBuiltIn);
        string[] versions = [ColumnMeanings.VersionOf(workspace.Definitions), ColumnMeanings.VersionOf(builtIn)];
        foreach (var version in versions.Distinct())
        {
            session.Execute(
                "INSERT INTO meta.dictionary_version (version, has_comments) VALUES (@version, @hasComments);",
                new { version, hasComments }
            );
        }
    }

    private sealed record Row
    {
        public required string SchemaName { get; init; }

        public required string ObjectName { get; init; }

        public required string ColumnName { get; init; }

        public required string DataType { get; init; }

        public int OrdinalPosition { get; init; }

        public string? Meaning { get; init; }

        public string? ComesFrom { get; init; }

        public string? ObjectMeaning { get; init; }

        public ObjectColumn Column => new(new(SchemaName, ObjectName), ColumnName);

        public object?[] Values =>
            [SchemaName, ObjectName, ColumnName, DataType, OrdinalPosition, Meaning, ComesFrom, ObjectMeaning];
    }
}
