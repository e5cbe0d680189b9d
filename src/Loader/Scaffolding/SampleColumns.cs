using Warehouse.Loader.Formats;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Scaffolding;

/// <summary>
/// Gives each column of a sample file a name that is safe in SQL and unique, and decides whether the file writes
/// decimal commas and the day before the month.
/// </summary>
internal static class SampleColumns
{
    /// <summary>A column counts towards a convention only if this share of its values parses under it.</summary>
    private const int LeastParsedPercent = 90;

    /// <summary>The generated tables and views have these columns besides the file's.</summary>
    private static readonly string[] ReservedNames = ["load_id", "line_number", "exclusion", "row_label", "row_count"];

    /// <summary>Every column but those with neither a name nor a value.</summary>
    public static List<SubjectColumn> Of(Sample sample)
    {
        // As in the loader, one convention holds for the whole file.
        var isDayFirst = OtherConventionParsesMore(sample, parsed => parsed.Times);
        var usesDecimalComma = OtherConventionParsesMore(sample, parsed => parsed.Numbers);

        // The loader finds a column in a header by its key, which ignores case and punctuation.
        var headerKeys = HeaderKeys.Of(sample.Header).ToList();
        var takenKeys = headerKeys.ToHashSet();
        var columns = new List<SubjectColumn>();
        foreach (var (index, header) in sample.Header.Index())
        {
            var tally = sample.Columns[index];
            if (header.Name.Length == 0 && tally.Values == 0)
            {
                continue;
            }

            var key = headerKeys[index];
            var safeName = SafeNames.From(header.Name);
            var wanted = safeName.Length > 0 ? safeName : $"column_{index + 1}";
            var name = SafeNames.Unused(wanted, candidate => IsTaken(candidate, key, takenKeys));
            takenKeys.Add(HeaderName.KeyOf(name));

            var numbers = usesDecimalComma ? tally.Other : tally.Usual;
            var times = isDayFirst ? tally.Other : tally.Usual;
            var otherName = IsKnownByBrackets(header, sample) ? header.Name : OtherName(header, name, key);
            columns.Add(new SubjectColumn(header, name, otherName, tally, numbers, times) { Position = index });
        }

        return columns;
    }

    private static bool OtherConventionParsesMore(Sample sample, Func<ParsedValues, long> count)
    {
        var usual = sample.Columns.Sum(tally => CountIfMost(tally, count(tally.Usual)));
        var other = sample.Columns.Sum(tally => CountIfMost(tally, count(tally.Other)));
        return other > usual;
    }

    private static long CountIfMost(ColumnTally tally, long parsed) =>
        parsed * 100 >= tally.Values * LeastParsedPercent ? parsed : 0;

    /// <summary>A name also finds its column in the header, so it must not have another column's key.</summary>
    private static bool IsTaken(string name, string ownKey, HashSet<string> takenKeys)
    {
        var key = HeaderName.KeyOf(name);
        return ReservedNames.Contains(name) || (key != ownKey && takenKeys.Contains(key));
    }

    /// <summary>No other column has the same name and brackets, so it is found wherever it stands.</summary>
    private static bool IsKnownByBrackets(FileColumn header, Sample sample)
    {
        var name = HeaderName.Parse(header.Name);
        return name.Unit is not null
            && sample.Header.Count(other => HeaderName.Parse(other.Name).WholeKey == name.WholeKey) == 1;
    }

    /// <summary>What else the source must call the column to find it in the header. Null if its name does.</summary>
    private static string? OtherName(FileColumn header, string name, string key)
    {
        if (HeaderName.KeyOf(name) == key)
        {
            return null;
        }

        return HeaderName.KeyOf(header.Name) == key ? header.Name : key;
    }
}
