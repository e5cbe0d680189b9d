using System.Globalization;
using System.Text.Json;
using Warehouse.Database;
using Warehouse.Fetcher.Publishers;

namespace Warehouse.Fetcher;

/// <summary>What to download: the arguments of `fetch`, or an entry of warehouse.json.</summary>
internal sealed record FetchRequest(PublishedSource Source)
{
    public const string Example = "bike_trips --series jersey_city --from 2024-01 --to 2024-03";

    /// <summary>The help of --series: the series of each source that has any.</summary>
    public static string SeriesHelp =>
        string.Join("; ", SourceDefinition.All.Where(source => source.Series.Count > 0).Select(SeriesHelpOf)) + ".";

    public PublishedSeries? Series { get; init; }

    /// <summary>The first month, such as 2024-01.</summary>
    public string? From { get; init; }

    /// <summary>The last month. The default is the present one.</summary>
    public string? To { get; init; }

    public static string NamesOf<T>()
        where T : struct, Enum => string.Join(", ", Enum.GetValues<T>().Select(value => NameOf(value)));

    public static string NameOf(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static FetchRequest Parse(string source, string? series, string? from, string? to)
    {
        var request = new FetchRequest(ParseName<PublishedSource>(source, "source"))
        {
            Series = series is null ? null : ParseName<PublishedSeries>(series, "series"),
            From = from,
            To = to,
        };
        if (request.Mistake() is { } mistake)
        {
            throw new UsageException($"--{mistake.Key}: {mistake.Expected}.");
        }

        return request;
    }

    /// <summary>The first key whose value is wrong, and what it should be. Null if the request is valid.</summary>
    public (string Key, string Expected)? Mistake()
    {
        var source = SourceDefinition.Of(Source);
        if (Series is { } series && !source.Series.Contains(series))
        {
            return ("series", ExpectedSeries(source));
        }

        if (source.IsLive && (From ?? To) is not null)
        {
            return (From is null ? "to" : "from", $"expected none, as {NameOf(Source)} is a live feed with no archive");
        }

        if (From is null && source.IsMonthly(Series))
        {
            return ("from", "expected the first month to fetch, such as 2024-01");
        }

        if (From is not null && MonthOf(From) is null)
        {
            return ("from", $"expected a month such as 2024-01, not {From.Quoted()}");
        }

        if (To is not null && MonthOf(To) is null)
        {
            return ("to", $"expected a month such as 2024-03, not {To.Quoted()}");
        }

        if (MonthOf(To) < MonthOf(From))
        {
            return ("to", $"expected {From} or a later month, not {To}");
        }

        return null;
    }

    public string Label() => Series is { } series ? $"{NameOf(Source)} ({NameOf(series)})" : NameOf(Source);

    /// <summary>The first day of each month that is asked for.</summary>
    public IEnumerable<DateTime> Months(DateTime thisMonth)
    {
        var first = MonthOf(From) ?? thisMonth;
        var last = MonthOf(To) ?? (first > thisMonth ? first : thisMonth);
        const int MonthsInYear = 12;
        var count = ((last.Year - first.Year) * MonthsInYear) + last.Month - first.Month + 1;
        return Enumerable.Range(0, count).Select(first.AddMonths);
    }

    private static string SeriesHelpOf(SourceDefinition source)
    {
        var names = source.Series.Select((series, index) => NameOf(series) + (index == 0 ? " (the default)" : ""));
        return $"{string.Join(" or ", names)} for {NameOf(source.Name)}";
    }

    private static string ExpectedSeries(SourceDefinition source)
    {
        if (source.Series.Count == 0)
        {
            return $"expected none, as {NameOf(source.Name)} has no series";
        }

        var names = source.Series.Select(series => NameOf(series));
        return $"expected {string.Join(" or ", names)} for {NameOf(source.Name)}";
    }

    private static DateTime? MonthOf(string? text) =>
        DateTime.TryParseExact(text, "yyyy-MM", CultureInfo.InvariantCulture, DateTimeStyles.None, out var month)
            ? month
            : null;

    private static T ParseName<T>(string typed, string kind)
        where T : struct, Enum
    {
        var known = Enum.GetValues<T>().ToDictionary(value => NameOf(value), StringComparer.OrdinalIgnoreCase);
        if (known.TryGetValue(typed.Replace('-', '_'), out var found))
        {
            return found;
        }

        var suggestion = Suggestion.For(typed, known.Keys);
        throw new UsageException(
            $"There is no {kind} {typed.Quoted()} to fetch. Give one of {NamesOf<T>()}.{suggestion}"
        );
    }
}
