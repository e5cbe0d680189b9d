using Warehouse.Database;

namespace Warehouse.Transformer.Checks;

/// <summary>A check's result, and the version of the check and of the data that it was found on.</summary>
internal sealed record VersionedResult(CheckResult Result, bool IsBuiltIn, string DataVersion);

/// <summary>Reads and writes meta.check_result, which holds what each check found when it last ran.</summary>
internal sealed class CheckRecord(ISession session)
{
    /// <summary>The data version of a result that a migration may have made wrong.</summary>
    public const string ExpiredVersion = "expired";

    private const int LongestTitle = 1000;
    private const int LongestMeaning = 4000;

    /// <summary>The columns that <see cref="WordsOf"/> fills.</summary>
    public static readonly string[] WordColumns = ["title", "meaning", "example_words"];

    private static readonly string[] Columns =
    [
        "name",
        "is_blocking",
        "failing_rows",
        "example",
        "error_message",
        "is_built_in",
        "data_version",
        "checked_at",
        .. WordColumns,
    ];

    public static object?[] WordsOf(CheckResult result) =>
        [Cut(result.Title, LongestTitle), Cut(result.Meaning, LongestMeaning), result.ExampleWords];

    /// <summary>The results in order of name, without their words.</summary>
    public List<VersionedResult> Read()
    {
        // An earlier release did not record whose a check is, so its results may be a project's if there is one.
        var hasProject = session.Describe(new("meta", "project_migration")) is not null;
        var rows = session.Query<Row>(
            """
            SELECT name, is_blocking, failing_rows, example, error_message, is_built_in, data_version
            FROM meta.check_result
            ORDER BY name
            """
        );
        return rows.ConvertAll(row => new VersionedResult(
            new(row.Name, Meaning: "", row.IsBlocking, row.FailingRows, row.Example) { Error = row.ErrorMessage },
            row.IsBuiltIn ?? !hasProject,
            row.DataVersion
        ));
    }

    /// <summary>Replaces the earlier results of these checks.</summary>
    public void Write(IReadOnlyList<VersionedResult> results)
    {
        Forget([.. results.Select(entry => entry.Result.Name)]);
        session.Insert("meta.check_result", Columns, results.Select(ValuesOf));
    }

    public void Forget(IReadOnlyList<string> names)
    {
        if (names.Count > 0)
        {
            var literals = string.Join(", ", names.Select(SqlText.Literal));
            session.Execute($"DELETE FROM meta.check_result WHERE name IN ({literals});");
        }
    }

    private static object?[] ValuesOf(VersionedResult entry) =>
        [
            entry.Result.Name,
            entry.Result.IsBlocking,
            entry.Result.FailingRows,
            entry.Result.Example,
            entry.Result.Error,
            entry.IsBuiltIn,
            entry.DataVersion,
            DateTime.UtcNow,
            .. WordsOf(entry.Result),
        ];

    private static string? Cut(string? text, int length) => text?[..Math.Min(text.Length, length)];

    private sealed record Row(
        string Name,
        bool IsBlocking,
        long FailingRows,
        string? Example,
        string? ErrorMessage,
        bool? IsBuiltIn,
        string DataVersion
    );
}
