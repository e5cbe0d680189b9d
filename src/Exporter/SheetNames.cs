using System.Text.RegularExpressions;

namespace Warehouse.Exporter;

/// <summary>Gives each sheet of one workbook a name that Excel takes and that no other sheet has.</summary>
internal sealed partial class SheetNames
{
    private const int LongestName = 31;

    // Excel keeps this name for itself.
    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase) { "History" };

    /// <summary>The title as far as it fits, with a number after it if that is taken.</summary>
    public string Take(string title)
    {
        var valid = string.IsNullOrWhiteSpace(title) ? "Sheet" : NotInName().Replace(title, "_");
        var name = Fit(valid, suffix: "");
        for (var number = 2; taken.Contains(name); number++)
        {
            name = Fit(valid, $" {number}");
        }

        taken.Add(name);
        return name;
    }

    private static string Fit(string title, string suffix) =>
        title[..Math.Min(title.Length, LongestName - suffix.Length)] + suffix;

    [GeneratedRegex(@"[^\w .-]")]
    private static partial Regex NotInName();
}
