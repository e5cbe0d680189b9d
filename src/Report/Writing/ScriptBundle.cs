using System.Text;
using System.Text.RegularExpressions;

namespace Warehouse.Report.Writing;

/// <summary>
/// Joins JavaScript modules into one script, because a page that is opened as a file cannot import. Each module keeps
/// its own scope. It knows only the two forms that the front end uses: `import { a, b } from './file.js';`, and
/// `export` before a function, class or constant. Imports must not form a circle.
/// </summary>
internal sealed partial class ScriptBundle(Func<string, string> read)
{
    private readonly HashSet<string> added = [];
    private readonly StringBuilder script = new();

    public string Of(string entry)
    {
        Add(entry);
        return $"'use strict';\nconst modules = {{}};\n{script}";
    }

    [GeneratedRegex(@"^import (?<names>\{[^}]*\}) from '(?<path>[^']+)';", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex(
        @"^export (?<declaration>(async function|function|class|const) (?<name>\w+))",
        RegexOptions.Multiline
    )]
    private static partial Regex Export();

    private static string PathOf(Match import, string importer)
    {
        var from = new Uri($"assets:/{importer}");
        return new Uri(from, import.Groups["path"].Value).AbsolutePath.TrimStart('/');
    }

    private void Add(string path)
    {
        if (!added.Add(path))
        {
            return;
        }

        var text = read(path);
        foreach (Match import in Import().Matches(text))
        {
            Add(PathOf(import, path));
        }

        var exported = string.Join(", ", Export().Matches(text).Select(export => export.Groups["name"].Value));
        var linked = Import()
            .Replace(text, import => $"const {import.Groups["names"]} = modules['{PathOf(import, path)}'];");
        var body = Export().Replace(linked, "${declaration}");
        script.Append("modules['").Append(path).Append("'] = (() => {\n").Append(body);
        script.Append("return { ").Append(exported).Append(" };\n})();\n");
    }
}
