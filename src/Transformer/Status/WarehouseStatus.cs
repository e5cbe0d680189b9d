using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Transformer.Deploying;

namespace Warehouse.Transformer.Status;

/// <summary>A row of answers.freshness.</summary>
internal sealed record SourceStatus(
    string Source,
    string? Series,
    long Files,
    long RowsLoaded,
    long RowsRejected,
    long MonthsHeld,
    DateTime? FirstMonth,
    DateTime? NewestAt,
    int? DaysOld
)
{
    public IReadOnlyList<MonthGap> Gaps { get; init; } = [];
}

/// <summary>A row of answers.missing_months.</summary>
internal sealed record MonthGap(string Source, string? Series, DateTime FromMonth, DateTime ToMonth);

/// <summary>A model's current training, from answers.model_trainings.</summary>
internal sealed record ModelStatus(string Model, string Learner, DateTime TrainedAt);

/// <summary>A file whose last attempt was refused.</summary>
internal sealed record RefusedFile(string FileName, DateTime TriedAt, string? Reason);

/// <summary>
/// What the warehouse holds and what it has yet to do. It reads the journals only, so it is quick at any size.
/// </summary>
/// <param name="IsDeployed">The database has every migration and transform of the files.</param>
internal sealed record WarehouseStatus(
    string Database,
    bool IsDeployed,
    IReadOnlyList<SourceStatus> Sources,
    IReadOnlyList<string> PendingTransforms,
    IReadOnlyList<string> FailingChecks,
    IReadOnlyList<ModelStatus> Models
)
{
    /// <summary>
    /// False where the tool's own tables are missing or older, so that nothing can be read from them.
    /// </summary>
    public bool IsReadable { get; init; } = true;

    /// <summary>Why the files cannot be deployed.</summary>
    public string? DeploymentError { get; init; }

    public IReadOnlyList<RefusedFile> RefusedFiles { get; init; } = [];

    public static WarehouseStatus Read(Workspace workspace)
    {
        using var session = workspace.Engine.Connect();
        var status = OfDeployment(workspace);
        var builtIn = workspace with { Definitions = workspace.Definitions.Where(file => file.IsBuiltIn) };
        if (!status.IsDeployed && !new Deployer(builtIn).Plan().IsEmpty)
        {
            return status with { IsReadable = false };
        }

        return status with
        {
            Sources = SourcesIn(session),
            RefusedFiles = session.Query<RefusedFile>(
                "SELECT file_name, tried_at_utc AS tried_at, reason FROM answers.refused_files ORDER BY load_id"
            ),
            PendingTransforms = Backlog.Read(session).Procedures,
            FailingChecks = session.Query<string>(
                "SELECT check_name FROM answers.check_results WHERE result <> 'passed' ORDER BY check_name"
            ),
            Models = session.Query<ModelStatus>(
                "SELECT model, learner, trained_at FROM answers.model_trainings WHERE is_current = 1 ORDER BY model"
            ),
        };
    }

    /// <summary>A mistake in a project's file is part of the status, and does not hide the rest.</summary>
    private static WarehouseStatus OfDeployment(Workspace workspace)
    {
        var status = new WarehouseStatus(workspace.Engine.Description, IsDeployed: false, [], [], [], []);
        try
        {
            return status with { IsDeployed = new Deployer(workspace).Plan().IsEmpty };
        }
        catch (Exception error) when (error is DialectException or (WarehouseException and not EngineException))
        {
            return status with { DeploymentError = error.Message };
        }
    }

    private static List<SourceStatus> SourcesIn(ISession session)
    {
        var gaps = session
            .Query<MonthGap>(
                "SELECT source, series, from_month, to_month FROM answers.missing_months ORDER BY from_month"
            )
            .ToLookup(gap => (gap.Source, gap.Series));
        var sources = session.Query<SourceStatus>(
            """
            SELECT source, series, files, rows_loaded, rows_rejected, months_held, first_month, newest_at, days_old
            FROM answers.freshness
            ORDER BY source, series
            """
        );
        return sources.ConvertAll(source => source with { Gaps = [.. gaps[(source.Source, source.Series)]] });
    }
}
