using System.Text.RegularExpressions;
using Warehouse.Loader.Sources;
using static System.FormattableString;

namespace Warehouse.Loader.Rows;

/// <summary>Words what the user can do about a file whose values or columns do not fit its source.</summary>
internal static partial class Remedies
{
    /// <summary>The command that fits a project's source to a file.</summary>
    public static string UpdateCommand(Source source, string path) =>
        $"warehouse new {source.Name} --from {Argument(path)} --update --project {Argument(source.ProjectFolder)}";

    /// <summary>A path as it is typed in a shell.</summary>
    public static string Argument(string path) =>
        path.All(letter => char.IsLetterOrDigit(letter) || "/\\:._-=+".Contains(letter)) ? path : $"\"{path}\"";

    public static string ChangeType(OpenFile file, string purpose, string type) =>
        $"To {purpose}, run `{UpdateCommand(file.Binding.Source, file.Input.Origin)}`, or add a migration with "
        + $"ALTER TABLE {file.Binding.Source.Table} ALTER COLUMN that makes it {type}, there and in core. "
        + "Then load the file again.";

    /// <summary>How to make room for the rejected values, or null if the column's type is not their fault.</summary>
    public static string? WiderColumn(OpenFile file, string reason)
    {
        var type = reason switch
        {
            NumberWriter.NotWhole => "decimal(18, 4)",
            TimeWriter.HasTimeOfDay => "datetime2",
            _ when reason.StartsWith(NumberWriter.DoesNotFit, StringComparison.Ordinal) => "a larger type",
            _ when reason.StartsWith(TextFieldWriter.TooLong, StringComparison.Ordinal) => "a longer nvarchar",
            _ => null,
        };
        return type is not null && !file.Binding.Source.IsBuiltIn ? ChangeType(file, "widen the column", type) : null;
    }

    public static string TooManyRejects(OpenFile file, RejectLog rejects, long rowsRead, RejectLimit limit)
    {
        var cause = $"The commonest reason is {rejects.Commonest}. {ForCommonestFault(file, rejects)}";
        if (rejects.Count == rowsRead)
        {
            return Invariant($"{rejects.Count:N0} of its {rowsRead:N0} rows are bad, so none can load. {cause}");
        }

        return Invariant($"{rejects.Count:N0} of its {rowsRead:N0} rows are bad, and --max-rejects is {limit}. ")
            + $"{cause} To load only the rest, raise --max-rejects.";
    }

    private static string ForCommonestFault(OpenFile file, RejectLog rejects)
    {
        var (reason, example) = rejects.CommonestFault;
        if (reason == TimeWriter.NotATime && TimeWithoutDate().IsMatch(example))
        {
            return "A spreadsheet such as Excel has saved these times as it showed them, without their dates. "
                + "Load the original file, or format the column as yyyy-mm-dd hh:mm:ss in the workbook and save again.";
        }

        return WiderColumn(file, reason) ?? "Mend the file or get it again from its publisher.";
    }

    /// <summary>Excel shows a time that has a fraction of a second as mm:ss.0.</summary>
    [GeneratedRegex(@"^\s*(\d\d?:\d\d(:\d\d)?([.,]\d+)?( [AP]M)?|#{3,})\s*$")]
    private static partial Regex TimeWithoutDate();
}
