using System.Runtime.InteropServices;
using Warehouse.Database;
using Warehouse.Loader.Formats;
using Warehouse.Loader.Sources;
using static System.FormattableString;

namespace Warehouse.Loader.Rows;

/// <summary>What a value lost, or may have lost, on its way into a row that was loaded all the same.</summary>
internal enum ValueLoss
{
    None,
    Placeholder,
    LeadingZeros,
    CodeNa,
    SerialDate,
    Rounded,
    FractionOfASecond,
}

/// <summary>
/// Counts, by column, the values of one file that did not load quite as they were written, and words a warning for each
/// column. A value counts only once its row is kept, so a reject or a repeated header adds nothing.
/// </summary>
internal sealed class ValueNotes(OpenFile file)
{
    private readonly Source source = file.Binding.Source;
    private readonly List<Note> ofCurrentRow = [];
    private readonly Dictionary<Note, Tally> tallies = [];

    /// <summary>The places in the header of the columns that have a note.</summary>
    public IEnumerable<int> Fields => tallies.Keys.Select(note => note.Field);

    public void StartRow() => ofCurrentRow.Clear();

    public void Add(ValueLoss loss, string column, int field) => ofCurrentRow.Add(new(loss, column, field));

    public void KeepRow(IRecordReader record)
    {
        for (var i = 0; i < ofCurrentRow.Count; i++)
        {
            var note = ofCurrentRow[i];
            ref var tally = ref CollectionsMarshal.GetValueRefOrAddDefault(tallies, note, out var isKnown);
            if (!isKnown)
            {
                tally = new(Count: 0, record.LineNumber, TextEncodings.Decode(record.Field(note.Field)).Quoted());
            }

            tally.Count++;
        }
    }

    /// <summary>Adds the notes on other lines of the same file.</summary>
    public void Absorb(ValueNotes other)
    {
        foreach (var (note, theirs) in other.tallies)
        {
            var first = tallies.TryGetValue(note, out var mine) && mine.Line < theirs.Line ? mine : theirs;
            tallies[note] = first with { Count = mine.Count + theirs.Count };
        }
    }

    /// <summary>A built-in source has no column in which NA is a code or a leading zero means anything.</summary>
    public IEnumerable<string> Warnings() =>
        tallies
            .Where(pair => pair.Key.Loss is ValueLoss.Placeholder or ValueLoss.SerialDate || !source.IsBuiltIn)
            .OrderBy(pair => (pair.Key.Field, pair.Key.Loss, pair.Value.Line))
            .Select(pair => Warning(pair.Key, pair.Value));

    private string Warning(Note note, Tally tally)
    {
        var values = Invariant($"{tally.Count:N0} of the values in {note.Column.Quoted()}");
        var example = Invariant($"as on line {tally.Line}: {tally.Example}");
        return note.Loss switch
        {
            ValueLoss.LeadingZeros => $"{values} lost leading zeros in a column of whole numbers, {example}. "
                + Remedies.ChangeType(file, "keep them as codes", "nvarchar(40)"),
            ValueLoss.Rounded => $"{values} were rounded to the column's decimal places, {example}. "
                + Remedies.ChangeType(file, "widen the column", "a decimal with more places"),
            ValueLoss.FractionOfASecond => $"{values} lost a fraction of a second, {example}. "
                + Remedies.ChangeType(file, "widen the column", "datetime2(6)"),
            ValueLoss.CodeNa => $"NA was read as missing for {values}, {example}. If it is a code, unload it, "
                + $"set \"keeps_na\": true on that column in sources/{source.Name}.json, and load it again.",
            ValueLoss.SerialDate => $"{values} were read as a spreadsheet's serial dates, {example}. "
                + "If its workbook counts days from 1904, unload it and save them as dates.",
            _ => $"{values} could not be read and became NULL, {example}. Their rows are loaded.",
        };
    }

    private readonly record struct Note(ValueLoss Loss, string Column, int Field);

    /// <summary>How many values have one note, with the line and the text of the first.</summary>
    private record struct Tally(long Count, long Line, string Example);
}
