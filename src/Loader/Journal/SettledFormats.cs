using Warehouse.Database;
using Warehouse.Loader.Inputs;
using Warehouse.Loader.Rows;

namespace Warehouse.Loader.Journal;

/// <summary>
/// Hands the decimal mark and the order of day and month from a source's earlier files to its later ones. They pass
/// only between files of one <see cref="FileStyle"/>, and never to a file with a publisher's name.
/// </summary>
internal sealed class SettledFormats(LoadJournal journal)
{
    /// <summary>The format to read a file with, unless its own values show another.</summary>
    public ValueFormat For(LoadEntry file, InputFile input)
    {
        if (file.IsBackfill)
        {
            return new() { IsDayFirst = file.IsDayFirst == true, UsesDecimalComma = file.UsesDecimalComma == true };
        }

        if (file.IsPublisherName || !HasOwnFormat(file.Source))
        {
            return default;
        }

        var style = FileStyle.Of(input);
        var latest = journal.LoadedWithStyle(file.Source).FirstOrDefault(load => load.FileStyle == style);
        return new()
        {
            IsDayFirst = latest?.IsDayFirst == true,
            UsesDecimalComma = latest?.UsesDecimalComma == true && style != FileStyle.Typed,
        };
    }

    /// <summary>Tells the user of a format that is not the usual one.</summary>
    public static void Note(InputFile input, ValueFormat format, Feedback feedback)
    {
        if (format.Differences().Any())
        {
            feedback.Note($"{input.Name} is read with {string.Join(" and ", format.Differences())}.");
        }
    }

    /// <summary>The entry, with the format that its file was read with.</summary>
    public LoadEntry Remember(LoadEntry file, InputFile input, ValueFormat format)
    {
        // The style costs another read, so it is left out where it can decide nothing.
        var mayDecide = format.IsDayFirst || format.UsesDecimalComma || HasOwnFormat(file.Source);
        return file with
        {
            IsDayFirst = format.IsDayFirst,
            UsesDecimalComma = format.UsesDecimalComma,
            FileStyle = mayDecide && !file.IsPublisherName ? FileStyle.Of(input) : null,
        };
    }

    private bool HasOwnFormat(string? source) => journal.LoadedWithStyle(source).Any();
}
