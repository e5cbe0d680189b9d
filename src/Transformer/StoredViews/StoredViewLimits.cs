using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;

namespace Warehouse.Transformer.StoredViews;

/// <summary>Refuses to store a view whose rows can change with no load, script or setting changing.</summary>
internal static class StoredViewLimits
{
    private static readonly string[] UntrackedSchemas = ["meta", "ml", "sys", "information_schema"];

    /// <param name="steps">The view's SELECT, and the views and functions that it reads.</param>
    public static void Check(StoredView view, IReadOnlyDictionary<Transform, DefinitionFile> steps)
    {
        var names = steps.Keys.Select(step => step.Name).ToHashSet();
        foreach (var (step, file) in steps)
        {
            if (ViewScript.ChangingCall(file.Script) is { } call)
            {
                throw Refusal(view, file, call.Line, $"calls {call.Name}");
            }

            if (step.Reads.Except(names).FirstOrDefault(read => UntrackedSchemas.Any(read.IsIn)) is { } table)
            {
                throw Refusal(view, file, ViewScript.LineOf(file.Script, table), $"reads {table}");
            }
        }
    }

    private static DialectException Refusal(StoredView view, DefinitionFile file, int line, string fault) =>
        new(
            file.Path,
            line,
            $"{view.Name} cannot be stored, because it {fault}, which changes between transforms. "
                + $"Move that to a plain view over the stored one, or take `-- Stored:` out of {view.File.Path}."
        );
}
