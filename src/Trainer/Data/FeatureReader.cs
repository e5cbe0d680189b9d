using System.Globalization;
using Warehouse.Database;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Data;

/// <summary>Streams a feature view's rows into columns, within the memory allowed.</summary>
internal sealed class FeatureReader(ISession session, Workspace workspace, ModelDefinition model)
{
    private const int RowsBetweenChecks = 1 << 16;

    /// <summary>The rows get a third of the memory, as the embedded engine has most of the rest.</summary>
    private const int MemoryParts = 3;

    /// <summary>Four bytes in its column, and up to two in a learner's bins.</summary>
    private const long BytesPerValue = 6;

    /// <summary>A row's time, target and position, each held twice.</summary>
    private const long OtherBytesPerRow = 48;

    private readonly FeatureQuery query = new(session, model);
    private readonly long mostRows = RowsThatFit(model, workspace.Resources.MemoryBytes);

    private FeatureDays Days => field ??= new(session, model, query);

    /// <summary>The rows that have a target or, if they are too many, the newest whole days of them that fit.</summary>
    public FeatureTable Known(DateTime? from = null)
    {
        if (from is null && Days.AreWorthCounting(mostRows))
        {
            return ReadNewestDays();
        }

        return TryRead(query.Known(from is not null), from) ?? ReadNewestDays();
    }

    /// <summary>The rows to predict.</summary>
    public FeatureTable ToScore() => TryRead(query.ToScore(), Days.FirstToScore()) ?? throw TooMany("to score");

    /// <summary>Every row from a time on, while the view is asked to go on past its horizon.</summary>
    /// <param name="oldestOrigin">A series whose coming rows begin before this is not asked to.</param>
    public FeatureTable Extended(DateTime from, DateTime oldestOrigin, DateTime until)
    {
        FeatureTable? table = null;

        // It is one transaction, so that no other reader finds the view longer than it is.
        session.InTransaction(() =>
        {
            session.Execute(
                "INSERT INTO ml.forecast_scope (oldest_origin, needed_until) VALUES (@oldestOrigin, @until);",
                new { oldestOrigin, until }
            );
            table = TryRead(query.Since(), from) ?? throw TooMany("to score");
            session.Execute("DELETE FROM ml.forecast_scope;");
        });
        return table!;
    }

    private static long RowsThatFit(ModelDefinition model, long memoryBytes)
    {
        const int entityColumns = 1;
        var columns =
            entityColumns + model.AllFeatures().Count + model.OtherColumns().Count + model.LabelColumns().Count;
        var bytesPerRow = (BytesPerValue * columns) + OtherBytesPerRow;
        return Math.Min(memoryBytes / MemoryParts / bytesPerRow, Array.MaxLength - RowsBetweenChecks);
    }

    private FeatureTable ReadNewestDays()
    {
        var days = Days.Count();
        var allRows = days.Sum(day => day.RowCount);
        DateTime? from = null;
        if (allRows > mostRows)
        {
            from = OldestDayThatFits(days);
            workspace.Feedback.Warn(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{model.Name} uses only its rows from {from:yyyy-MM-dd} on, "
                        + $"the newest that fit in --memory, of {allRows:N0} in all."
                )
            );
        }

        return TryRead(query.Known(from is not null), from) ?? throw TooMany("in those days");
    }

    private DateTime OldestDayThatFits(List<DayCount> newestFirst)
    {
        DateTime? oldest = null;
        var rows = 0L;
        foreach (var day in newestFirst)
        {
            rows += day.RowCount;
            if (rows > mostRows)
            {
                break;
            }

            oldest = day.Day;
        }

        return oldest ?? throw TooMany("in one day");
    }

    /// <summary>Returns null if the rows do not fit in memory.</summary>
    private FeatureTable? TryRead(string rows, DateTime? from)
    {
        var builder = new FeatureTableBuilder(model, workspace);
        builder.FreeGarbage();
        try
        {
            Days.Narrowed(from, () => ReadInto(builder, rows, from));
        }
        catch (TooManyRowsException)
        {
            return null;
        }

        return builder.Build();
    }

    private void ReadInto(FeatureTableBuilder builder, string rows, DateTime? from)
    {
        using var reader = session.Read(query.Select(rows), from is null ? null : new { from });
        try
        {
            while (reader.Read())
            {
                builder.Add(reader);
                if (builder.Count > mostRows)
                {
                    throw new TooManyRowsException();
                }

                if (builder.Count % RowsBetweenChecks == 0)
                {
                    workspace.Cancellation.ThrowIfCancellationRequested();
                }
            }
        }
        catch
        {
            reader.Abandon();
            throw;
        }
    }

    private WarehouseException TooMany(string which) =>
        new(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{model.View} has more rows {which} than the {mostRows:N0} that fit in memory. Raise --memory."
            )
        );

    /// <summary>Ends a read, and the transaction around it, which cannot commit once the read is abandoned.</summary>
    private sealed class TooManyRowsException : Exception;
}
