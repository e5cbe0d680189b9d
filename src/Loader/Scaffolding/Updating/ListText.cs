using System.Text.RegularExpressions;

namespace Warehouse.Loader.Scaffolding.Updating;

/// <summary>Where something stands in a text. <paramref name="End"/> is just after its last character.</summary>
internal sealed record TextSpan(int Start, int End);

/// <summary>
/// Adds an item to a comma-separated list in SQL or JSON text, in the list's own layout. A comment at the end of a
/// line stays with the item that it describes.
/// </summary>
internal static partial class ListText
{
    private const int Width = 120;

    public static string InsertAfter(string text, TextSpan previous, string item)
    {
        var lineStart = text.AsSpan(0, previous.Start).LastIndexOf('\n') + 1;
        var before = text[lineStart..previous.Start];
        var rest = RestOfLine().Match(text, previous.End).Value;
        var lineBreak = text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        var newLine = lineBreak + before[..^before.TrimStart().Length];

        var ending = CommaAndComment().Match(rest);
        var hasOwnLine = string.IsNullOrWhiteSpace(before);
        if (ending.Success && (hasOwnLine || ending.Groups["comment"].Success))
        {
            var lineEnd = previous.End + rest.Length;
            return ending.Groups["comma"].Success
                ? text.Insert(lineEnd, $"{newLine}{item},")
                : text.Insert(lineEnd, newLine + item).Insert(previous.End, ",");
        }

        var fits = previous.End - lineStart + $", {item}".Length + rest.Length <= Width;
        return text.Insert(previous.End, fits ? $", {item}" : $",{newLine}{item}");
    }

    [GeneratedRegex(@"\G[^\r\n]*")]
    private static partial Regex RestOfLine();

    [GeneratedRegex(@"^\s*(?<comma>,)?\s*(?<comment>(--|//).*)?$")]
    private static partial Regex CommaAndComment();
}
