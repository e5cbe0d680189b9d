using System.Globalization;
using System.Runtime.InteropServices;
using Warehouse.Database;
using Warehouse.Loader.Formats;

namespace Warehouse.Loader.Rows;

/// <summary>A rejected row, as it is kept in meta.reject.</summary>
internal sealed record Reject(long LineNumber, string? Column, string Reason, string RawText);

/// <summary>One file's rejected rows: the first ones in full, and all of them counted by cause.</summary>
internal sealed class RejectLog
{
    private const int ExampleLength = 200;
    private const int ColumnNameLength = 128;
    private const int RawTextLength = 4000;

    private readonly Dictionary<Fault, Cause> causes = [];

    public List<Reject> Stored { get; private set; } = [];

    public long Count { get; private set; }

    /// <summary>The commonest reason with an example, as the end of a sentence.</summary>
    public string Commonest => Describe(CommonestCause.Key);

    /// <summary>Each fault that the file has, in the order in which they first appear.</summary>
    public IEnumerable<Fault> Faults => causes.OrderBy(pair => pair.Value.Line).Select(pair => pair.Key);

    public (string Reason, string Example) CommonestFault => (CommonestCause.Key.Reason, CommonestCause.Value.Example);

    /// <summary>Of two causes that are as common, this is the one that comes first in the file.</summary>
    private KeyValuePair<Fault, Cause> CommonestCause => causes.MaxBy(pair => (pair.Value.Count, -pair.Value.Line));

    /// <summary>A fault with its count and an example, as the end of a sentence.</summary>
    public string Describe(Fault fault)
    {
        var cause = causes[fault];
        var column = fault.Column is null ? "" : $" in {fault.Column.Quoted()}";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"\"{fault.Reason}\"{column} ({cause.Count:N0}), as on line {cause.Line}: {cause.Example.Quoted()}"
        );
    }

    /// <summary>Adds the rejects of other lines of the same file.</summary>
    public void Absorb(RejectLog other)
    {
        Count += other.Count;
        Stored = [.. Stored.Concat(other.Stored).OrderBy(reject => reject.LineNumber).Take(Limits.StoredRejects)];
        foreach (var (fault, theirs) in other.causes)
        {
            var first = causes.TryGetValue(fault, out var mine) && mine.Line < theirs.Line ? mine : theirs;
            causes[fault] = first with { Count = mine.Count + theirs.Count };
        }
    }

    public void Add(Fault fault, IRecordReader record)
    {
        Count++;
        ref var cause = ref CollectionsMarshal.GetValueRefOrAddDefault(causes, fault, out var isKnown);
        if (!isKnown)
        {
            var example = fault.Field < 0 ? record.RawText : TextEncodings.Decode(record.Field(fault.Field));
            cause = new(Count: 0, record.LineNumber, example.Cut(ExampleLength));
        }

        cause.Count++;
        if (Stored.Count < Limits.StoredRejects)
        {
            var column = fault.Column?.Cut(ColumnNameLength);
            Stored.Add(new(record.LineNumber, column, fault.Reason, record.RawText.Cut(RawTextLength)));
        }
    }

    /// <summary>How many rows have one fault, with the line and the text of the first.</summary>
    private record struct Cause(long Count, long Line, string Example);
}
