using CsvHelper;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Transformer.Deploying.Settings;

/// <summary>One line of a settings file.</summary>
/// <param name="Cells">Null stands for an empty cell, and empty text for a pair of quotes.</param>
internal sealed record SettingsLine(long Number, string?[] Cells);

/// <summary>The header and lines of a settings file, read as a spreadsheet saves them.</summary>
internal sealed class SettingsCsv
{
    private const string Separators = ",;\t";

    private readonly DefinitionFile file;
    private readonly char separator;

    public SettingsCsv(DefinitionFile file)
    {
        this.file = file;
        var text = file.Text.TrimStart('\uFEFF').ReplaceLineEndings("\n");

        // The first separator is in the header, or in a line "sep=;" above it, which the CSV reader skips.
        var firstLine = text.TrimStart().Split('\n').First();
        separator = firstLine.FirstOrDefault(Separators.Contains, ',');
        var lines = ReadLines(text);
        if (lines is not [var header, ..])
        {
            throw new WarehouseException($"{file.Path} is empty. Its first line must name the columns.");
        }

        HeaderLine = header.Number;
        var width = Array.FindLastIndex(header.Cells, cell => !string.IsNullOrEmpty(cell)) + 1;
        Names = [.. header.Cells.Take(width).Select(name => name ?? "")];
        Lines = lines[1..];
        foreach (var line in Lines)
        {
            RefuseOtherWidth(line);
        }
    }

    public long HeaderLine { get; }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<SettingsLine> Lines { get; }

    /// <summary>Spreadsheets separate cells with semicolons where a comma is the decimal mark.</summary>
    public bool HasDecimalCommas => separator == ';';

    public WarehouseException Mistake(long line, string problem) => new($"{file.Path}, line {line}: {problem}");

    private List<SettingsLine> ReadLines(string text)
    {
        var options = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
        };
        using var reader = CsvReader.FromText(text, options);
        var lines = new List<SettingsLine>();
        while (reader.Read())
        {
            var cells = new string?[reader.FieldCount];
            for (var index = 0; index < cells.Length; index++)
            {
                cells[index] = CellOf(reader, index);
            }

            if (!cells.All(string.IsNullOrEmpty))
            {
                lines.Add(new(reader.LineNumber, cells));
            }
        }

        return lines;
    }

    private string? CellOf(CsvReader reader, int index)
    {
        var raw = reader.GetRawSpan(index).Trim((byte)' ');
        if (raw is [(byte)'"', ..] && raw.Count((byte)'"') % 2 == 1)
        {
            throw Mistake(reader.LineNumber, "a quote opens here and is not closed.");
        }

        return raw.IsEmpty ? null : reader.GetString(index);
    }

    /// <summary>A spreadsheet may add empty cells to the right of the table, and those do not count.</summary>
    private void RefuseOtherWidth(SettingsLine line)
    {
        if (line.Cells.Length < Names.Count || !line.Cells.Skip(Names.Count).All(string.IsNullOrEmpty))
        {
            throw Mistake(
                line.Number,
                $"the header has {Names.Count} cells, and this line has {line.Cells.Length}. "
                    + $"Put quotes around a value that holds '{separator}'."
            );
        }
    }
}
