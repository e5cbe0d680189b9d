using System.Globalization;
using System.Net;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Fetcher.Transfer;

namespace Warehouse.Fetcher.Publishers;

/// <summary>The MTA's hourly ridership, through Socrata: a CSV a month, put together a day at a time.</summary>
internal sealed class Mta(FetchContext context, DownloadFolder folder) : Publisher(new(context, OptionsOf(context)))
{
    private const string TokenVariable = "WAREHOUSE_SOCRATA_TOKEN";
    private const string PageRows = "50000";
    private const int LongestLagMonths = 2;
    private const int DownloadAttempts = 2;

    /// <summary>
    /// What is asked to tell whether a month has changed. The count alone would miss rows that are revised in place.
    /// </summary>
    private const string Totals = "count(*),sum(ridership),sum(transfers),max(:updated_at)";

    /// <summary>The data sets, oldest first. They have the same columns, and each ends where the next begins.</summary>
    private static readonly (int FirstYear, string Id)[] DataSets =
    [
        (2017, "t69i-h2me"),
        (2020, "wujg-7c2s"),
        (2025, "5wq4-mkjj"),
    ];

    public override IEnumerable<FetchJob> Jobs(FetchRequest request) =>
        request.Months(context.ThisMonth).Select(JobFor);

    private static string NameOf(DateTime month) => $"mta-subway-ridership-{month.AsMonth()}.csv";

    private static HttpOptions OptionsOf(FetchContext context)
    {
        var token = context.Environment(TokenVariable)?.Trim();
        if (string.IsNullOrEmpty(token))
        {
            return new() { IsCompressed = true };
        }

        if (token.Any(letter => !char.IsBetween(letter, '!', '~')))
        {
            throw new FetchException(
                $"{TokenVariable} has characters that no token has. Set it to the app token alone, or unset it."
            );
        }

        return new() { IsCompressed = true, Secret = ("X-App-Token", token) };
    }

    private FetchJob JobFor(DateTime month)
    {
        if (month.Year < DataSets[0].FirstYear)
        {
            return FetchJob.Known(FetchResult.BeforeFirst(month));
        }

        if (month > context.ThisMonth)
        {
            return FetchJob.Known(FetchResult.NotPublished(month));
        }

        return new(NameOf(month), () => Fetch(month));
    }

    private FetchResult ResultOfEmptyMonth(DateTime month)
    {
        if (month >= context.ThisMonth.AddMonths(-LongestLagMonths))
        {
            return FetchResult.NotPublished(month);
        }

        throw new FetchException(
            $"{Address(month, [])} has no rows for {month.AsMonth()}, which should be published by now. "
                + "Check whether the data set has moved."
        );
    }

    private FetchResult Fetch(DateTime month)
    {
        var name = NameOf(month);
        var stated = GetTotals(month);
        if (stated.Rows == 0)
        {
            return ResultOfEmptyMonth(month);
        }

        if (stated.Version is not null && folder.FileReceipt(name)?.Version == stated.Version)
        {
            return folder.Unchanged(name);
        }

        // The weekly update may fall within the download, so there is a second try.
        for (var attempt = 1; ; attempt++)
        {
            var rows = Download(month, stated);
            var after = GetTotals(month);
            if (after == stated && rows == stated.Rows)
            {
                return folder.Keep(name, stated.Version);
            }

            folder.DiscardPart(name);
            var fault =
                after == stated
                    ? $"The server counts {stated.Rows} rows, but sent {rows}."
                    : "The server's rows changed during the download.";
            if (attempt == DownloadAttempts)
            {
                throw new FetchException($"{fault} Run the command again later.");
            }

            stated = after;
            context.Feedback.Note($"{name}: {fault} Starting again.");
        }
    }

    /// <summary>
    /// Downloads the month and returns its number of rows. It saves a receipt after each day, so that a later run can
    /// carry on from there if the month has not changed.
    /// </summary>
    private long Download(DateTime month, Receipt stated)
    {
        var name = NameOf(month);
        var earlier = folder.PartReceipt(name);
        var done =
            earlier is { Version: not null } && earlier.Version == stated.Version ? earlier : new(stated.Version);
        folder.SavePartReceipt(name, done);
        using var part = new FileStream(folder.PartPath(name), FileMode.OpenOrCreate, FileAccess.ReadWrite);
        part.SetLength(done.Bytes);
        for (var day = month.AddDays(done.Days); day.Month == month.Month; day = day.AddDays(1))
        {
            // A server may cap a page below the limit, so only an empty one ends the day.
            var rows = 0L;
            while (done.Rows + rows <= stated.Rows)
            {
                var page = GetPage(day, offset: rows);
                if (page.Rows == 0)
                {
                    break;
                }

                Append(part, page);
                rows += page.Rows;
                context.Feedback.Progress(new(name, done.Rows + rows, stated.Rows, "rows"));
            }

            part.Flush();
            done = done with { Bytes = part.Length, Days = day.Day, Rows = done.Rows + rows };
            folder.SavePartReceipt(name, done);
        }

        return done.Rows;
    }

    /// <summary>
    /// Adds a page's rows to the file. Only the first page gives its header, and the others must have the same.
    /// </summary>
    private static void Append(FileStream part, CsvPage page)
    {
        var header = new byte[page.HeaderLine.Length];
        part.Position = 0;
        if (part.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) == 0)
        {
            part.Write(page.HeaderLine.Span);
        }
        else if (!page.HeaderLine.Span.SequenceEqual(header))
        {
            part.SetLength(0);
            throw new FetchException("The server's columns changed during the download. Run the command again.");
        }

        part.Position = part.Length;
        part.Write(page.Body.Span);
    }

    private CsvPage GetPage(DateTime day, long offset) =>
        Http.GetBytes(
            Address(
                day,
                [
                    TimeFilter(day, day.AddDays(1)),
                    ("$order", ":id"),
                    ("$limit", PageRows),
                    ("$offset", offset.ToString(CultureInfo.InvariantCulture)),
                ]
            ),
            CsvPage.Parse
        );

    /// <summary>
    /// The month's count, and a version if the server gives the totals. With none, the month is downloaded and
    /// compared.
    /// </summary>
    private Receipt GetTotals(DateTime month)
    {
        try
        {
            return GetTotals(month, Totals);
        }
        catch (FetchException error) when (error.Status == HttpStatusCode.BadRequest)
        {
            return GetTotals(month, "count(*)");
        }
        catch (FetchException error) when (error.Status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden)
        {
            throw new FetchException($"{error.Message} Check {TokenVariable} too, if it is set.")
            {
                StopsSource = true,
            };
        }
    }

    private Receipt GetTotals(DateTime month, string select) =>
        Http.GetBytes(Address(month, [("$select", select), TimeFilter(month, month.AddMonths(1))]), ParseTotals);

    private static Receipt ParseTotals(byte[] body)
    {
        var page = CsvPage.Parse(body);
        var count = page.FirstRow.FirstOrDefault();
        if (page.Rows != 1 || !long.TryParse(count, NumberStyles.None, CultureInfo.InvariantCulture, out var rows))
        {
            throw new BadAnswerException("its answer is not a count of rows");
        }

        var version = page.FirstRow.Length > 1 ? DefinitionFile.Hash(string.Join('|', page.FirstRow)) : null;
        return new Receipt(version, Rows: rows);
    }

    private static (string, string) TimeFilter(DateTime from, DateTime until) =>
        (
            "$where",
            $"transit_timestamp >= '{from.AsDay()}T00:00:00' AND transit_timestamp < '{until.AsDay()}T00:00:00'"
        );

    private Uri Address(DateTime day, (string, string)[] query)
    {
        var dataSet = DataSets.Last(candidate => candidate.FirstYear <= day.Year);
        return Addresses.Build(context.Settings.Urls.Mta, $"resource/{dataSet.Id}.csv", query);
    }
}
