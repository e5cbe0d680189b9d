using System.Data.Common;
using System.Text.RegularExpressions;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Pipeline.Configuration;

/// <summary>Puts the environment's values in place of each <c>${NAME}</c> in a path or a connection string.</summary>
/// <param name="key">Where the text is in <paramref name="file"/>, for errors. They never quote the text.</param>
internal sealed partial class DbTemplate(DefinitionFile file, string key, Func<string, string?> environment)
{
    public string Fill(string template)
    {
        var needsQuoting = Engines.IsConnectionString(template) && Variable().IsMatch(template);
        return needsQuoting ? FillEachValue(template) : FillText(template);
    }

    /// <summary>The string is split first, so that a semicolon or a quote in a secret stays inside its value.</summary>
    private string FillEachValue(string connectionString)
    {
        try
        {
            var parts = new DbConnectionStringBuilder { ConnectionString = connectionString };
            foreach (var keyword in parts.Keys.Cast<string>().ToList())
            {
                parts[keyword] = FillText((string)parts[keyword]);
            }

            return parts.ConnectionString;
        }
        catch (ArgumentException)
        {
            throw file.Mistake(
                key,
                "expected a connection string of Keyword=value pairs, with each ${NAME} inside a value"
            );
        }
    }

    public string FillText(string text) => Variable().Replace(text, found => ValueOf(found.Groups["name"].Value));

    // An empty variable counts as unset, because that is how a build server passes a secret that it lacks.
    private string ValueOf(string name) =>
        environment(name) is { Length: > 0 } value
            ? value
            : throw file.Mistake(key, $"the environment variable {name} is not set. {Remedy}");

    private string Remedy => key == "webhook" ? "Set it" : "Set it, or choose another target";

    [GeneratedRegex(@"\$\{(?<name>[\w.-]+)\}")]
    private static partial Regex Variable();
}
