using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Report.Dictionary;

namespace Warehouse.Report.Tests;

public sealed class DataDictionaryTests
{
    private static readonly Lazy<List<Entry>> Entries = new(() =>
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        return DataDictionary.Read(Definitions.BuiltIn, warehouse.Session);
    });

    [Fact]
    public void Entries_OfTheBuiltInScripts_HaveMeaningsAndLineage()
    {
        var (view, table) = (Find("answers.weather_by_month"), Find("core.weather_hour"));

        Assert.All(Entries.Value, entry =>
            Assert.True(entry.Meaning.Length > 0, $"{entry.Name} opens with no comment.")
        );
        Assert.Equal(
            ("core.calendar_hour, core.weather_hour", "staging.weather"),
            (string.Join(", ", view.From), string.Join(", ", view.Sources))
        );
        Assert.Equal(
            ("One row an hour that any file has weather for.", "core.build_weather"),
            (table.Meaning, string.Join(", ", table.From))
        );
        Assert.Equal("The load that takes precedence for the hour.", table.Columns[^1].Meaning);
        Assert.Equal(
            ["core.weather_hour.temperature_c"],
            view.Columns.Single(column => column.Name == "mean_temperature_c").From
        );
    }

    [Fact]
    public void Entries_OfAFunction_ListItAndLeadThroughItToTheSources()
    {
        using var warehouse = TestWarehouse.Empty(EngineKind.Embedded);
        var definitions = Definitions
            .BuiltIn.Where(_ => false)
            .With(
                "transforms/sold.sql",
                "-- Sales so far.\nCREATE FUNCTION core.sold () RETURNS TABLE AS RETURN SELECT n FROM staging.sales"
            )
            .With("transforms/total.sql", "CREATE VIEW answers.total AS SELECT SUM(n) AS n FROM core.sold()");

        var entries = DataDictionary.Read(definitions, warehouse.Session);

        var function = Assert.Single(entries, entry => entry.Kind == "function");
        var view = Assert.Single(entries, entry => entry.Kind == "view");
        Assert.Equal("Sales so far.", function.Meaning);
        Assert.Equal([function.Name], view.From);
        Assert.Equal([new ObjectName("staging", "sales")], view.Sources);
    }

    [Fact]
    public void Snapshot_OfTheDictionary_IsThatOfTheScripts() =>
        Snapshot.AssertCurrent(
            "docs/data-dictionary.md",
            $"""
            # Data dictionary

            Generated from the comments, meanings and parsed dependencies of the scripts in `db/`. The report holds the same, with a project's objects too.

            {string.Join(
                " · ",
                Entries.Value.Select(entry => entry.Name.Schema).Distinct().Select(schema => $"[{schema}](#{schema})")
            )}
            {string.Concat(
                Entries.Value.GroupBy(entry => entry.Name.Schema).Select(schema =>
                    $"\n## {schema.Key}\n{string.Concat(schema.Select(Markdown))}"
                )
            )}
            """.ReplaceLineEndings(
                "\n"
            )
        );

    private static Entry Find(string name) => Entries.Value.Single(entry => entry.Name == ObjectName.Parse(name));

    private static string Markdown(Entry entry)
    {
        static string Line(string title, IEnumerable<string> items) =>
            items.Any() ? $"- {title}: {string.Join(", ", items)}\n" : "";
        static string Link(ObjectName name) => $"[{name}](#{name.Schema}{name.Name})";
        return $"\n### {entry.Name}\n\n{entry.Meaning}\n\n"
            + Line(entry.Kind == "table" ? "Filled by" : "Reads", entry.From.Select(Link))
            + Line("Sources", entry.Sources.Select(source => source.Name))
            + (entry.Columns.Count == 0 ? "" : "- Columns:\n")
            + string.Concat(
                entry.Columns.Select(column =>
                    $"  - `{column.Name}` {column.Type}{(column.Meaning is null ? "" : $": {column.Meaning}")}\n"
                )
            );
    }
}
