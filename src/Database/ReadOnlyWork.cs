using Warehouse.Database.Embedded;

namespace Warehouse.Database;

/// <summary>Runs work so that nothing it writes can last, even if a check of its SQL has missed a write.</summary>
internal static class ReadOnlyWork
{
    /// <summary>The embedded engine refuses a write. A server's transaction is always rolled back.</summary>
    public static void WithoutChanges(this ISession session, Action work)
    {
        if (session is EmbeddedSession embedded)
        {
            embedded.InReadOnlyTransaction(work);
            return;
        }

        try
        {
            session.InTransaction(() =>
            {
                work();
                throw new RollBackException();
            });
        }
        catch (RollBackException)
        {
            // The work is done, and an exception is the one way to leave a transaction uncommitted.
        }
    }

    private sealed class RollBackException : Exception;
}
