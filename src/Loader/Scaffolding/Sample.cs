using System.Globalization;
using Warehouse.Database;
using Warehouse.Loader.Formats;
using Warehouse.Loader.Formats.Nested;
using Warehouse.Loader.Inputs;
using Warehouse.Loader.Rows;
using Warehouse.Storage;

namespace Warehouse.Loader.Scaffolding;

/// <summary>The first rows of the file that `new` is given: its header, and a tally of each column's values.</summary>
internal sealed record Sample(IReadOnlyList<FileColumn> Header, IReadOnlyList<ColumnTally> Columns, long Rows)
{
    private const int MostFields = 5_000_000;
    private const int FirstYear = 1800;
    private const int LastYear = 2100;

    /// <summary>Reads the file, or the first file of an archive or a folder that may be data.</summary>
    public static Sample Read(string path, CancellationToken cancellation) => Read(path, Tally, cancellation);

    /// <summary>Reads the same lines again, calls the visitor at each, and returns their number.</summary>
    public static long ForEachRow(string path, Action<IRecordReader> visit, CancellationToken cancellation)
    {
        return Read(path, VisitRows, cancellation);

        long VisitRows(IRecordReader records)
        {
            long rows = 0;
            while (rows * records.Header.Count < MostFields && records.Read())
            {
                visit(records);
                rows++;
            }

            return rows;
        }
    }

    private static T Read<T>(string path, Func<IRecordReader, T> read, CancellationToken cancellation)
    {
        var input = LocalFiles
            .Find(path)
            .OrderBy(file => file.Path, StringComparer.Ordinal)
            .SelectMany(Archives.Expand)
            .OrderBy(file => file.IsDoubtful)
            .FirstOrDefault()
            ?? throw new UsageException($"{path} holds no data files. Give --from a file.");
        try
        {
            var header = FindHeader(input, cancellation);
            HeaderScore score = header is null
                ? names => (false, names.Count)
                : names => (names.SequenceEqual(header), 1);
            return Open(input, score, read, cancellation);
        }
        catch (Exception error) when (FileRefusedException.From(error) is { } refusal)
        {
            throw new WarehouseException($"{input.Name} cannot serve as a sample. {refusal.Message}", error);
        }
    }

    /// <summary>
    /// A first pass over the file. Null for JSON, which has no header line: its widest table is read.
    /// </summary>
    private static IReadOnlyList<FileColumn>? FindHeader(InputFile input, CancellationToken cancellation)
    {
        var search = new HeaderSearch();
        var isJson = Open(
            input,
            search.Note,
            records => records is JsonObjects or JsonColumns or NestedRecords,
            cancellation
        );
        return isJson ? null : search.Choose();
    }

    private static T Open<T>(
        InputFile input,
        HeaderScore score,
        Func<IRecordReader, T> read,
        CancellationToken cancellation
    )
    {
        using var content = new ContentStream(input, cancellation);
        using var records = FileFormats.Open(input, new PeekedStream(content), score, cancellation);
        Limits.CheckColumns(records.Header.Count);
        return read(records);
    }

    private static Sample Tally(IRecordReader records)
    {
        var header = records.Header;

        if (header.All(column => column.Name.Length == 0 || ColumnTally.IsNumberOrTime(column.Name)))
        {
            throw NoHeader();
        }

        ColumnTally[] columns =
        [
            .. header.Select(column => new ColumnTally { MayHoldUnixTimes = UnixTimeColumn.MayBe(column) }),
        ];
        long rows = 0;
        var titles = new TitleCheck(header);
        while (rows * header.Count < MostFields && records.Read())
        {
            string[] fields =
            [
                .. Enumerable
                    .Range(0, records.FieldCount)
                    .Select(index => TextEncodings.Decode(records.Field(index)).Trim()),
            ];
            titles.Add(fields, records.LineNumber);
            if (!IsDataRow(fields, header) || NonRows.IsClientOutput(records) || TotalsRows.LooksLikeTotal(records))
            {
                continue;
            }

            rows++;
            foreach (var (column, field) in columns.Zip(fields))
            {
                column.Add(field, records.LineNumber);
            }
        }

        Array.ForEach(columns, column => column.Finish());
        titles.RefuseIfHeaderIsTitle();
        if (rows == 0)
        {
            throw new FileRefusedException(
                "It has no rows that fit its header, so the types cannot be told. Give a file with some rows."
            );
        }

        return IsRowOfData(header, columns) ? throw NoHeader() : new Sample(header, columns, rows);
    }

    private static FileRefusedException NoHeader() => new("It has no header. Add a first line that names the columns.");

    /// <summary>
    /// Each column of numbers or times is headed by one more of the same. Years, or numbers that count up by one as
    /// hours do, may be names all the same.
    /// </summary>
    private static bool IsRowOfData(IReadOnlyList<FileColumn> header, ColumnTally[] columns)
    {
        var typed = header.Zip(columns, (name, tally) => (name.Name, Tally: tally)).ToList();
        typed.RemoveAll(column => column.Name.Length == 0 || !(column.Tally.IsAllNumbers || column.Tally.IsAllTimes));
        if (typed.Count == 0 || !typed.TrueForAll(column => column.Tally.IsSameKindAs(column.Name)))
        {
            return false;
        }

        var numbers = typed.ConvertAll(column =>
            int.TryParse(column.Name, CultureInfo.InvariantCulture, out var number) ? number : (int?)null
        );
        var areYears = numbers.TrueForAll(number => number is >= FirstYear and <= LastYear);
        var countUp = numbers.Count > 1 && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second - pair.First == 1);
        return !areYears && !countUp;
    }

    private static bool IsDataRow(string[] fields, IReadOnlyList<FileColumn> header)
    {
        var isTooShort = header.Skip(fields.Length).Any(column => column.Name.Length > 0);
        var isTooLong = fields.Skip(header.Count).Any(field => field.Length > 0);
        var isBlank = fields.All(field => field.Length == 0);
        var repeatsHeader = fields.SequenceEqual(header.Select(column => column.Name));
        return !isTooShort && !isTooLong && !isBlank && !repeatsHeader;
    }
}
