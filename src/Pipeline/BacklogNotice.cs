using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Transformer.Status;

namespace Warehouse.Pipeline;

/// <summary>Warns a reader that the answers are behind, because a transform has yet to run.</summary>
internal static class BacklogNotice
{
    private const int MostNames = 3;
    private const string Remedy = "Run `warehouse transform`.";

    public static void Give(IEngine engine, Feedback feedback)
    {
        var backlog = Read(engine);
        if (backlog.AffectsAnswers)
        {
            feedback.Warn(TextOf(backlog));
        }
    }

    private static string TextOf(Backlog backlog)
    {
        if (backlog.NewLoads > 0)
        {
            var loads = backlog.NewLoads == 1 ? "1 load is" : $"{Words.Number(backlog.NewLoads)} loads are";
            return $"{loads} waiting to be transformed, so the answers are behind the files. {Remedy}";
        }

        if (backlog.AwaitingRebuild.Count > 0)
        {
            return $"The tables of {Some(backlog.AwaitingRebuild)} are waiting to be rebuilt, "
                + $"so they may be empty or out of date. {Remedy}";
        }

        return $"A change to the loads is waiting to be transformed, so the answers are behind the files. {Remedy}";
    }

    private static string Some(IReadOnlyList<string> names)
    {
        var first = string.Join(", ", names.Take(MostNames));
        return names.Count > MostNames ? $"{first} and {names.Count - MostNames} more" : first;
    }

    private static Backlog Read(IEngine engine)
    {
        if (!engine.Exists)
        {
            return Backlog.None;
        }

        try
        {
            using var session = engine.Connect();
            return session.Describe(new("meta", "transform")) is null ? Backlog.None : Backlog.Read(session);
        }
        catch (Exception error) when (error is EngineException or DialectException)
        {
            // An analyst's login may not read the journals, and an earlier release's may lack a column. The work that
            // was asked for needs neither, and answers.report_warnings says the same to those readers.
            return Backlog.None;
        }
    }
}
