using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Exporter;

namespace Warehouse.Server.Data.Views;

/// <summary>
/// Turns a URL's filters, order, limit and choice of columns into a SELECT. Names come from the catalogue, and values
/// become parameters.
/// </summary>
internal sealed class ViewQuery(ObjectName view, IReadOnlyList<Column> all, IQueryCollection asked)
{
    private static readonly string[] Settings = ["columns", "order", "limit"];

    private static readonly Dictionary<string, string> Comparisons = new()
    {
        ["gt"] = ">",
        ["gte"] = ">=",
        ["lt"] = "<",
        ["lte"] = "<=",
    };

    private static readonly string[] Operators = ["eq", "ne", "null", .. Comparisons.Keys];

    private readonly Dictionary<string, object?> parameters = [];

    /// <summary>The values of the filters, once <see cref="Select"/> has read them.</summary>
    public IReadOnlyDictionary<string, object?> Parameters => parameters;

    public IReadOnlyList<Column> Columns() =>
        asked.ContainsKey("columns") ? [.. Listed("columns").Select(Find).Distinct()] : all;

    /// <param name="valueOf">The expression that reads a column.</param>
    public SqlScript Select(Func<Column, string> valueOf)
    {
        var values = Columns().Select((column, index) => $"{valueOf(column)} AS c{index}");
        var filters = asked.Where(entry => !Settings.Contains(entry.Key, StringComparer.OrdinalIgnoreCase));
        var conditions = new List<string>();
        foreach (var (key, texts) in filters)
        {
            conditions.Add(Condition(key, texts));
        }

        var keys = Listed("order").Select(SortKey).DistinctBy(key => key.Column).ToList();
        var where = conditions.Count == 0 ? "" : $" WHERE {string.Join(" AND ", conditions)}";
        var order = keys.Count == 0 ? "" : $" ORDER BY {string.Join(", ", keys)}";
        return new(
            view.ToString(),
            $"SELECT {Top()}{string.Join(", ", values)} FROM {view.Quoted} AS exported{where}{order};"
        );
    }

    private IEnumerable<string> Listed(string setting) =>
        asked[setting].SelectMany(list => list!.Split(',', StringSplitOptions.TrimEntries));

    private string Top()
    {
        string? text = asked["limit"];
        if (text is null)
        {
            return "";
        }

        return long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var limit)
            ? $"TOP ({limit}) "
            : throw new UsageException($"limit takes one whole number of 0 or more, not {text.Quoted()}.");
    }

    private Sorting SortKey(string text) =>
        text.Split(' ') switch
        {
            [.. var name, var word] when name.Length > 0 && (word.Is("asc") || word.Is("desc")) => new(
                Find(string.Join(' ', name)),
                IsDescending: word.Is("desc")
            ),
            _ when text.StartsWith('-') => new(Find(text[1..]), IsDescending: true),
            _ => new(Find(text), IsDescending: false),
        };

    private string Condition(string key, StringValues texts)
    {
        var (column, comparison) = Split(key);
        var name = ExportQuery.Qualified(column);
        if (comparison == "null")
        {
            var isNull = FilterValue.Flag(texts.ToString())
                ?? throw new UsageException($"{key} takes true or false, not {texts.ToString().Quoted()}.");
            return isNull ? $"{name} IS NULL" : $"{name} IS NOT NULL";
        }

        var values = new List<string>();
        foreach (var text in texts)
        {
            var parameter = $"p{parameters.Count}";
            parameters.Add(parameter, FilterValue.Of(column, text!));
            values.Add($"@{parameter}");
        }

        return comparison switch
        {
            "eq" => $"{name} IN ({string.Join(", ", values)})",
            "ne" => $"({name} NOT IN ({string.Join(", ", values)}) OR {name} IS NULL)",
            _ => string.Join(" AND ", values.Select(value => $"{name} {Comparisons[comparison]} {value}")),
        };
    }

    /// <summary>A filter's key is a column, or a column, a point and an operator.</summary>
    private (Column Column, string Operator) Split(string key)
    {
        var point = key.LastIndexOf('.');
        if (point < 0 || all.Any(column => column.Name.Is(key)))
        {
            return (Find(key), "eq");
        }

        var word = key[(point + 1)..];
        var known = Array.Find(Operators, word.Is)
            ?? throw new UsageException($"{word.Quoted()} is no filter. Use {string.Join(", ", Operators)}.");
        return (Find(key[..point]), known);
    }

    private Column Find(string typed) => ExportQuery.FindColumn(view, all, typed);

    private sealed record Sorting(Column Column, bool IsDescending)
    {
        public override string ToString() => ExportQuery.Qualified(Column) + (IsDescending ? " DESC" : "");
    }
}
