using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Pipeline.Planning;

/// <summary>A fault in a project. Its message starts with its file and line, where they are known.</summary>
internal sealed record Mistake(string? File, int? Line, string Message);

/// <summary>Gathers the faults that a plan finds, so that one does not hide the next.</summary>
/// <param name="isForServer">A server may take what the embedded engine refuses, so that is then no fault.</param>
internal sealed class Mistakes(bool isForServer)
{
    private readonly List<ObjectName> missing = [];

    public List<Mistake> Found { get; } = [];

    /// <summary>What could not be checked, because the embedded engine lacks something that it uses.</summary>
    public List<Mistake> Unchecked { get; } = [];

    /// <summary>Runs work, and gives false if it failed.</summary>
    public bool Try(Action work, string? file = null)
    {
        try
        {
            work();
            return true;
        }
        catch (DialectException error)
        {
            Add(error);
        }
        catch (WarehouseException error)
        {
            Add(file, error.Message);
        }

        return false;
    }

    public void Add(string? file, string message) => Add(Found, new Mistake(file, Line: null, message));

    public void Add(DialectException error)
    {
        var isLimit = isForServer && ErrorNumbers.IsEngineLimit(error);
        Add(isLimit ? Unchecked : Found, new Mistake(error.File, error.Line, error.Message));
    }

    /// <summary>Notes an object that could not be made. That its readers cannot find it is no further fault.</summary>
    public void NoteMissing(ObjectName name) => missing.Add(name);

    private void Add(List<Mistake> list, Mistake mistake)
    {
        var isConsequence = missing.Exists(name => SaysIsMissing(mistake.Message, name));
        if (!isConsequence && !list.Exists(known => known.Message == mistake.Message))
        {
            list.Add(mistake);
        }
    }

    private static bool SaysIsMissing(string message, ObjectName name)
    {
        string[] wordings = [$"object name '{name}'", $"no view {name}.", $"function '{name}'", $"function {name} "];
        return wordings.Any(wording => message.Contains(wording, StringComparison.OrdinalIgnoreCase));
    }
}
