using System.Globalization;

namespace Warehouse.Trainer.Fitting;

/// <summary>How one feature is written into a learner's input vector, whose positions are called slots.</summary>
internal sealed record FeatureCoding(string Name)
{
    /// <summary>For a category, the values that have a slot. Any other value, and NULL, leaves them all zero.</summary>
    public string[]? Labels { get; init; }

    /// <summary>Other values and NULL have a slot too, after those of the labels.</summary>
    public bool HasOtherSlot { get; init; }

    /// <summary>For a number that is scaled. It has a second slot, which is 1 where it is NULL.</summary>
    public Scaling? Scaling { get; init; }

    /// <summary>
    /// A scaled number with few values, such as an hour, also has a slot for each, so that a line can bend.
    /// </summary>
    public float[] Levels { get; init; } = [];

    public IEnumerable<string> SlotNames()
    {
        if (Labels is not null)
        {
            string[] values = HasOtherSlot ? [.. Labels, "(other)"] : Labels;
            return values.DefaultIfEmpty("").Select(label => $"{Name} = {label}");
        }

        if (Scaling is null)
        {
            return [Name];
        }

        var valueName = Scaling.IsLog ? $"log(1 + {Name})" : Name;
        var levelNames = Levels.Select(level => string.Create(CultureInfo.InvariantCulture, $"{Name} = {level}"));
        return [valueName, $"{Name} is NULL", .. levelNames];
    }
}
