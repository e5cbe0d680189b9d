using Warehouse.Database;

namespace Warehouse.Report;

/// <summary>The row of answers.report_status, for the line at the top of every page.</summary>
internal sealed record Status(
    long Files,
    string? LastFileName,
    DateTime? LastLoadedAtUtc,
    long RefusedFiles,
    long RowsRejected,
    long PassedChecks,
    long WarningChecks,
    long BlockingChecks
)
{
    /// <summary>Null in a warehouse whose views an earlier version deployed.</summary>
    public static Status? Read(ISession session)
    {
        if (session.Describe(new("answers", "report_status")) is null)
        {
            return null;
        }

        const string select = """
            SELECT
                files, last_file_name, last_loaded_at_utc, refused_files, rows_rejected,
                passed_checks, warning_checks, blocking_checks
            FROM answers.report_status;
            """;
        return session.Query<Status>(select).Single();
    }
}

/// <summary>A row of answers.report_warnings, for a banner.</summary>
internal sealed record Warning(int Place, string Text)
{
    /// <summary>The place of the warnings that tables are behind.</summary>
    public const int StaleTablesPlace = 3;

    public static List<Warning> ReadAll(ISession session) =>
        session.Query<Warning>("SELECT place, warning AS [text] FROM answers.report_warnings ORDER BY place, warning;");
}
