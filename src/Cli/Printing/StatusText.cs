using Warehouse.Pipeline;
using Warehouse.Transformer.Status;

namespace Warehouse.Cli.Printing;

/// <summary>Lays out the result of `status`: the sources, the pending work and the models.</summary>
internal static class StatusText
{
    private const int MostRefusedFiles = 10;

    public static IEnumerable<string> Of(WarehouseStatus status) =>
        [
            $"Warehouse: {status.Database}",
            .. Deployment(status),
            .. status.IsReadable
                ? [.. Sources(status), .. Refused(status), .. Work(status), .. Models(status)]
                : Array.Empty<string>(),
        ];

    private static IEnumerable<string> Deployment(WarehouseStatus status)
    {
        if (status.DeploymentError is { } error)
        {
            return [$"The files cannot be deployed. {error}"];
        }

        if (status.IsDeployed)
        {
            return [];
        }

        return status.IsReadable
            ? ["The project's files have changed. `warehouse plan` shows how, and `warehouse transform` deploys them."]
            : ["It is not up to date with this tool. Run `warehouse migrate`."];
    }

    private static IEnumerable<string> Refused(WarehouseStatus status)
    {
        var files = status.RefusedFiles;
        if (files.Count == 0)
        {
            yield break;
        }

        yield return $"Refused when last tried: {Words.Count(files.Count, "file")}.";
        foreach (var file in files.TakeLast(MostRefusedFiles))
        {
            yield return $"  {file.FileName} ({file.TriedAt:yyyy-MM-dd HH:mm} UTC): {file.Reason}";
        }

        if (files.Count > MostRefusedFiles)
        {
            yield return "  The earlier ones are in answers.refused_files.";
        }
    }

    private static IEnumerable<string> Sources(WarehouseStatus status)
    {
        if (status.Sources.Count == 0)
        {
            return ["Nothing is loaded yet. Give `warehouse run` a file or a folder."];
        }

        var rows = new List<string[]>();
        foreach (var source in status.Sources)
        {
            var gaps = source.Gaps.Select(gap =>
                gap.FromMonth == gap.ToMonth
                    ? $"{gap.FromMonth:yyyy-MM}"
                    : $"{gap.FromMonth:yyyy-MM} to {gap.ToMonth:yyyy-MM}"
            );
            rows.Add([
                source.Series is null ? source.Source : $"{source.Source} ({source.Series})",
                Words.Number(source.Files),
                Words.Number(source.RowsLoaded),
                Words.Number(source.RowsRejected),
                source.FirstMonth is null ? "" : $"{source.MonthsHeld}",
                $"{source.FirstMonth:yyyy-MM}",
                $"{source.NewestAt:yyyy-MM-dd HH:mm}",
                $"{source.DaysOld}",
                string.Join(", ", gaps),
            ]);
        }

        string[] header =
        [
            "source",
            "files",
            "rows",
            "rejects",
            "months",
            "from",
            "newest row",
            "days old",
            "missing months",
        ];
        return ["", .. TextTable.Lines(header, rows), ""];
    }

    private static IEnumerable<string> Work(WarehouseStatus status)
    {
        yield return status.PendingTransforms.Count == 0
            ? "Pending transforms: none."
            : $"Pending transforms: {string.Join(", ", status.PendingTransforms)}. Run `warehouse transform`.";
        if (status.FailingChecks.Count > 0)
        {
            yield return $"Checks that found rows when last run: {string.Join(", ", status.FailingChecks)}.";
        }
    }

    private static IEnumerable<string> Models(WarehouseStatus status)
    {
        if (status.Models.Count == 0)
        {
            return ["Models: none."];
        }

        var rows = status.Models.Select(model =>
            new[] { model.Model, model.Learner, $"{model.TrainedAt:yyyy-MM-dd HH:mm}" }
        );
        return ["", .. TextTable.Lines(["model", "learner", "trained (UTC)"], rows)];
    }
}
