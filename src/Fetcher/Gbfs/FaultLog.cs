using System.Globalization;
using Warehouse.Database;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Gbfs;

/// <summary>Reports a series of failed attempts at a file of a feed, in one line at each end of the series.</summary>
internal sealed class FaultLog(FetchContext context, string feedName)
{
    private long failuresInARow;

    private string Now => context.UtcNow.ToString("yyyy-MM-dd HH:mm:ss 'UTC'", CultureInfo.InvariantCulture);

    public void Failed(Exception error)
    {
        if (failuresInARow == 0)
        {
            context.Feedback.Warn($"{Now}: {Describe(error)} The recorder keeps trying.");
        }

        failuresInARow++;
    }

    public void Succeeded()
    {
        if (failuresInARow == 0)
        {
            return;
        }

        var attempts = failuresInARow == 1 ? "1 failed attempt" : $"{failuresInARow} failed attempts";
        context.Feedback.Note($"{Now}: Recording {feedName} again, after {attempts}.");
        failuresInARow = 0;
    }

    /// <summary>An unknown error's message is not shown, because it may hold an address with a key.</summary>
    private static string Describe(Exception error) =>
        error switch
        {
            FetchException { Fault: { } fault } => $"{fault}.",
            WarehouseException or IOException or UnauthorizedAccessException => error.Message,
            _ => $"The feed could not be read ({error.GetType().Name}).",
        };
}
