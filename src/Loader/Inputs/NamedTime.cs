using System.Globalization;
using System.Text.RegularExpressions;
using Warehouse.Loader.Values;

namespace Warehouse.Loader.Inputs;

/// <summary>
/// Reads the date, and the time if there is one, in the name of a file or else of its folder. A week, month, quarter or
/// year stands for its first day. 03-08-2024 could be read either way, so only its year counts.
/// </summary>
internal static partial class NamedTime
{
    private const string Year = @"(?<year>(19|20)\d\d)";
    private const string MonthName =
        "(?<![a-z])(?<name>jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?"
        + "|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)(?![a-z])";
    private const string Gap = "[-_. ]?";
    private const string Time =
        @"((T|[-_ ]| at )?(?<hour>[01]\d|2[0-3])(?<mark>[-_.:h]?)(?<minute>[0-5]\d)"
        + @"(\k<mark>(?<second>[0-5]\d)(\.?\d{3})?|(?![-_.]\d\d)))?";
    private const int MonthsInAQuarter = 3;

    /// <summary>The forms of a date, the most exact first.</summary>
    private static readonly Lazy<Regex[]> Forms = new(() =>
        [
            Form($@"{Year}(?<gap>{Gap})(?<month>\d\d)\k<gap>(?<day>\d\d){Time}"),
            Form($@"{Year}(?<gap>[-_.])(?<month>\d\d?)\k<gap>(?<day>\d\d?){Time}"),
            Form($@"(?<day>\d\d?)\.(?<month>\d\d?)\.{Year}{Time}"),
            Form($@"(?<day>\d\d?){Gap}{MonthName}{Gap}{Year}{Time}"),
            Form($@"{MonthName}{Gap}(?<day>\d\d?),?[-_. ]{Year}{Time}"),
            Form($@"{Year}{Gap}{MonthName}({Gap}(?<day>\d\d?))?"),
            Form($@"{Year}{Gap}W(eek)?{Gap}(?<week>\d\d?)"),
            Form($@"{Year}{Gap}(?<month>\d\d)"),
            Form($"{MonthName}{Gap}{Year}"),
            Form($"{Year}{Gap}Q(?<quarter>[1-4])"),
            Form($"Q(?<quarter>[1-4]){Gap}{Year}"),
        ]
    );

    /// <param name="names">The bare names from the outermost archive inwards.</param>
    /// <param name="path">The full path, which may go on into an archive.</param>
    public static DateTime? Of(IEnumerable<string> names, string path)
    {
        var folder = Path.GetDirectoryName(path)?.Replace('\\', '/') ?? "";
        var innermostFirst = names.Reverse().ToList();
        return innermostFirst.Select(In).FirstOrDefault(time => time is not null)
            ?? LatestIn(folder, NestedFolders())
            ?? In(Path.GetFileName(folder))
            ?? LatestIn(string.Join('/', innermostFirst), YearAlone());
    }

    private static DateTime? In(string name) =>
        Forms.Value.Select(form => LatestIn(name, form)).FirstOrDefault(time => time is not null);

    /// <summary>A name with two dates gives a period, and the file is as new as its end.</summary>
    private static DateTime? LatestIn(string name, Regex form) => form.Matches(name).Max(TimeOf);

    private static DateTime? TimeOf(Match match)
    {
        var year = NumberIn(match, "year") ?? 0;
        if (NumberIn(match, "week") is { } week)
        {
            var isWeek = week >= 1 && week <= ISOWeek.GetWeeksInYear(year);
            return isWeek ? ISOWeek.ToDateTime(year, week, DayOfWeek.Monday) : null;
        }

        if (!DateParser.TryMake(year, MonthIn(match), NumberIn(match, "day") ?? 1, out var date))
        {
            return null;
        }

        return date.AddHours(NumberIn(match, "hour") ?? 0)
            .AddMinutes(NumberIn(match, "minute") ?? 0)
            .AddSeconds(NumberIn(match, "second") ?? 0);
    }

    private static int MonthIn(Match match)
    {
        if (match.Groups["name"] is { Success: true } name)
        {
            var abbreviations = CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames;
            return 1
                + Array.FindIndex(abbreviations, month =>
                    name.Value.StartsWith(month, StringComparison.OrdinalIgnoreCase)
                );
        }

        if (NumberIn(match, "quarter") is { } quarter)
        {
            return ((quarter - 1) * MonthsInAQuarter) + 1;
        }

        return NumberIn(match, "month") ?? 1;
    }

    private static int? NumberIn(Match match, string group) =>
        int.TryParse(match.Groups[group].ValueSpan, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    private static Regex Form(string pattern) =>
        new($@"(?<!\d){pattern}(?!\d)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary>Folders such as 2024/03/08, or year=2024/month=3.</summary>
    [GeneratedRegex($@"/(year=)?{Year}/(month=)?(?<month>\d\d?)(/(day=)?(?<day>\d\d?))?$")]
    private static partial Regex NestedFolders();

    [GeneratedRegex(@"(?<![\da-zA-Z])(?<year>20\d\d)(?![\da-zA-Z])")]
    private static partial Regex YearAlone();
}
