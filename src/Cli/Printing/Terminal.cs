using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Warehouse.Database;

namespace Warehouse.Cli.Printing;

/// <param name="IsTerminal">Whether a person is watching <paramref name="Error"/>.</param>
internal sealed record Streams(TextWriter Output, TextWriter Error, bool IsTerminal = false);

/// <summary>Results go to standard output, as text or as one JSON document. All else goes to standard error.</summary>
internal sealed class Terminal
{
    private static readonly Lazy<JsonSerializerOptions> JsonOptions = new(() =>
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            WriteIndented = true,
        }
    );

    private readonly Streams streams;
    private readonly bool isQuiet;
    private readonly ProgressLine progress;
    private readonly Lock gate = new();
    private readonly Dictionary<string, object> document = [];
    private readonly List<string> warnings = [];
    private readonly List<string> errors = [];
    private bool isOutputTaken;

    public Terminal(Streams streams, bool isJson, bool isQuiet)
    {
        this.streams = streams;
        this.isQuiet = isQuiet;
        IsJson = isJson;
        progress = new(streams.IsTerminal && !isQuiet ? streams.Error : TextWriter.Null);
        Feedback = new()
        {
            Note = Note,
            Warn = Warn,
            Progress = progress.Show,
        };
    }

    public bool IsJson { get; }

    public Feedback Feedback { get; }

    /// <summary>Standard output for a command whose result is the whole of it, such as a query's rows.</summary>
    public TextWriter TakeOutput()
    {
        isOutputTaken = true;
        return streams.Output;
    }

    /// <param name="isAskedFor">The result is the point of the command, so --quiet keeps it.</param>
    public void Result(string step, object data, IEnumerable<string> lines, bool isAskedFor = false)
    {
        progress.Clear();
        document[step] = data;
        var isPrinted = !IsJson && (isAskedFor || !isQuiet);
        foreach (var line in isPrinted ? lines : [])
        {
            streams.Output.WriteLine(Printable(line));
        }

        streams.Output.Flush();
    }

    public void Error(string message) => WriteMessage("error: ", message, keepIn: IsJson ? errors : null);

    /// <summary>Prints errors; true where there are none.</summary>
    public bool Errors(IEnumerable<string> messages)
    {
        var all = messages.ToList();
        all.ForEach(Error);
        return all.Count == 0;
    }

    /// <summary>Prints the JSON document, if one was asked for, and returns the exit code.</summary>
    public int Finish(int exitCode)
    {
        progress.Clear();
        if (IsJson && !isOutputTaken)
        {
            document["warnings"] = warnings;
            document["errors"] = errors;
            document["exit_code"] = exitCode;
            streams.Output.WriteLine(JsonSerializer.Serialize(document, JsonOptions.Value));
        }

        return exitCode;
    }

    /// <summary>Replaces control characters, so that text from a file cannot steer the terminal.</summary>
    public static string Printable(string text) =>
        text.Any(char.IsControl)
            ? string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter))
            : text;

    private void Note(string message)
    {
        if (!isQuiet)
        {
            WriteMessage("", message, keepIn: null);
        }
    }

    private void Warn(string message) => WriteMessage("warning: ", message, keepIn: IsJson ? warnings : null);

    /// <param name="keepIn">The list of the JSON document that the message also goes to.</param>
    private void WriteMessage(string label, string message, List<string>? keepIn)
    {
        lock (gate)
        {
            progress.Clear();
            keepIn?.Add(message);
            streams.Error.WriteLine(label + Printable(message));
        }
    }
}
