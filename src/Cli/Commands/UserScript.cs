using Microsoft.Data.SqlClient;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;
using Warehouse.Transformer.Profiling;

namespace Warehouse.Cli.Commands;

/// <summary>The T-SQL that a user gives to `query` or `export`: as text, in a file, or on standard input.</summary>
internal sealed class UserScript
{
    private const string StandardInput = "-";

    private readonly SqlScript script;
    private readonly string? path;

    private UserScript(SqlScript script, string? path)
    {
        if (string.IsNullOrWhiteSpace(script.Text))
        {
            throw new UsageException(
                path is null
                    ? "The query is empty. Give T-SQL in quotes, such as \"SELECT * FROM answers.loads\"."
                    : $"There is no T-SQL in {script.File}."
            );
        }

        this.script = script;
        this.path = path;
    }

    /// <summary>Whether it only reads.</summary>
    public bool IsQuery => ScriptOutline.Of(script).IsQuery;

    /// <summary>What to call its result: the file's name without the extension, else "query".</summary>
    public string Title => path is null or StandardInput ? "query" : Path.GetFileNameWithoutExtension(path);

    public List<ScriptBatch> Batches() => ScriptBatch.Split(script);

    public static UserScript FromText(string text) => new(text, path: null);

    public static UserScript FromFile(string path)
    {
        if (path == StandardInput)
        {
            using var input = Console.OpenStandardInput();
            using var bytes = new MemoryStream();
            input.CopyTo(bytes);
            return new(new("standard input", UserText.Decode(bytes.ToArray())), path);
        }

        return File.Exists(path)
            ? new(new(path, UserText.Read(path)), path)
            : throw new UsageException($"There is no file {path}. Check the path after --file.");
    }

    /// <summary>
    /// Does some work with one batch. If the engine fails it, the error gains the file's line, which a server counts
    /// from the start of the batch, and a hint for a mistyped table.
    /// </summary>
    public T Run<T>(ISession session, ScriptBatch batch, Func<SqlScript, T> work)
    {
        try
        {
            return work(batch.Script);
        }
        catch (Exception error)
            when (error is DialectException or EngineException && !TransientFaults.IsTransient(error))
        {
            var message = error.Message;
            if (path is not null && error.InnerException is SqlException { LineNumber: > 0 } server)
            {
                var linesIntoBatch = string.IsNullOrEmpty(server.Procedure) ? server.LineNumber - 1 : 0;
                message = $"{batch.File}, line {batch.FirstLine + linesIntoBatch}: {EngineException.Describe(server)}";
            }

            throw new WarehouseException(message + ObjectFinder.HintFor(session, message), error);
        }
    }
}
