using Fastenshtein;

namespace Warehouse.Database;

internal static class Suggestion
{
    /// <summary>" Did you mean x?", to follow a sentence, or nothing where no name is near.</summary>
    public static string For(string typed, IEnumerable<string> names)
    {
        var distance = new Levenshtein(typed.ToLowerInvariant());
        var nearest = names.Select(name => (Name: name, Distance: distance.DistanceFrom(name.ToLowerInvariant())))
            .Where(known => known.Distance <= Math.Max(2, typed.Length / 4) || (typed.Length > 3 && known.Name.Contains(typed, StringComparison.OrdinalIgnoreCase)))
            .OrderBy(known => known.Distance)
            .Select(known => known.Name)
            .FirstOrDefault();
        return nearest is null ? "" : $" Did you mean {nearest}?";
    }
}
