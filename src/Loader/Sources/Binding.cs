using System.Globalization;
using Warehouse.Database;
using Warehouse.Loader.Formats;
using Warehouse.Loader.Values;
using Warehouse.Storage;

namespace Warehouse.Loader.Sources;

/// <summary>
/// The match between a file's header and a source: which field fills each staging column, what is missing, and which
/// header rules apply.
/// </summary>
/// <param name="Header">The file's own fields, and then those that rules derive.</param>
/// <param name="Fields">For each of the definition's columns, its place in the header, or -1.</param>
/// <param name="Rules">The header rules that apply.</param>
internal sealed record Binding(Source Source, IReadOnlyList<FileColumn> Header, int[] Fields, HeaderRule[] Rules)
{
    /// <summary>The fields that rules add to each record. <see cref="DerivedRecords"/> supplies them.</summary>
    public IReadOnlyList<DerivedField> Derived { get; init; } = [];

    /// <summary>A warning for each column that several fields could have filled.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>How many fields of the header are the file's own.</summary>
    public int OwnFields => Header.Count - Derived.Count;

    /// <summary>How many of the source's columns the header has.</summary>
    public int Bound => Fields.Count(index => index >= 0);

    public bool Fits => Bound > 0 && !Missing.Any();

    public bool HasMostColumns => Fits && Bound * 2 > Fields.Length;

    /// <summary>The rows are an array inside a JSON document, whose keys come in any order and may be absent.</summary>
    public bool IsNested => Header is [{ RowsAt: not null }, ..];

    /// <summary>The header has every column that the source needs, and no rule refuses it.</summary>
    public bool IsUsable => Fits && Refusal is null;

    /// <summary>A rule ties the file's times to UTC, with or without an offset, so they must be converted.</summary>
    public bool IsUtc => UtcOffset is not null;

    /// <summary>The offset of times that state none, from the first rule that gives one.</summary>
    public TimeSpan? UtcOffset => Rules.Select(OffsetOf).FirstOrDefault(offset => offset is not null);

    /// <summary>The file's columns that are loaded.</summary>
    public IEnumerable<FileColumn> BoundColumns => Fields.Where(index => index >= 0).Select(index => Header[index]);

    public string? Refusal => Rules.Select(rule => rule.Refusal).FirstOrDefault(refusal => refusal is not null);

    public string? Series => Rules.Select(rule => rule.Series).FirstOrDefault(series => series is not null);

    /// <summary>The names of the file's columns that the source does not use.</summary>
    public IEnumerable<string> Ignored =>
        Header.Where((column, index) => column.Name.Length > 0 && !IsUsed(index)).Select(column => column.Name);

    /// <summary>What the header lacks, in words.</summary>
    public IEnumerable<string> Missing
    {
        get
        {
            var definition = Source.Definition;
            var absent = definition.Columns.Where((_, index) => !Has(index)).ToList();
            foreach (var column in absent.Where(column => column.IsRequired || definition.Key.Contains(column.Name)))
            {
                yield return column.OtherNames.Count == 0
                    ? column.Name
                    : $"{column.Name} (or {string.Join(", ", column.OtherNames)})";
            }

            var lacksEveryChoice = definition.NeedsOneOf.All(name => absent.Exists(column => column.Name == name));
            if (definition.NeedsOneOf.Count > 0 && lacksEveryChoice)
            {
                yield return $"one of {string.Join(", ", definition.NeedsOneOf)}";
            }
        }
    }

    /// <summary>Whether the header has the definition's column of this index.</summary>
    public bool Has(int index) => Fields[index] >= 0;

    /// <summary>The column that a field of the file fills, if any.</summary>
    public ColumnDefinition? DefinitionAt(int field) =>
        Source.Definition.Columns.ElementAtOrDefault(Array.IndexOf(Fields, field));

    /// <summary>
    /// How to bring a column's values to its unit, from the one that the header, its rules or the user states.
    /// </summary>
    public Conversion? ConversionOf(int index, string? unitSystem)
    {
        var column = Source.Definition.Columns[index];
        var field = Header[Fields[index]].Name;
        var name = HeaderName.Parse(field);
        var isListed = Source.Names[index].ListsWithBrackets(name);

        // With no unit of its own, a column that is listed as "Depth (m)" is taken to be stored in metres.
        var storedUnit = column.Unit ?? (isListed ? null : Source.Names[index].UnitListedFor(name.Key));
        if (storedUnit is null)
        {
            return null;
        }

        var unit = name.Unit
            ?? UnitEnding.Of(field, storedUnit)?.Unit
            ?? UnitInSystem(column, unitSystem)
            ?? UnitByRule(column);
        if (unit is null)
        {
            return null;
        }

        if (Units.TryConvert(unit, storedUnit, out var conversion) && CurrencySigns(unit) == CurrencySigns(storedUnit))
        {
            return conversion;
        }

        return isListed ? null : throw OtherUnit(field, storedUnit, column);
    }

    private static string CurrencySigns(string unit) =>
        string.Concat(unit.Where(letter => char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol));

    private static TimeSpan? OffsetOf(HeaderRule rule)
    {
        if (rule.UtcOffsetHours is { } hours)
        {
            return TimeSpan.FromHours(hours);
        }

        return rule.IsUtc ? TimeSpan.Zero : null;
    }

    private static string? UnitInSystem(ColumnDefinition column, string? unitSystem) =>
        unitSystem is null ? null : column.UnitIn.GetValueOrDefault(unitSystem);

    private FileRefusedException OtherUnit(string field, string storedUnit, ColumnDefinition column)
    {
        var listIt = Source.IsBuiltIn
            ? ""
            : $" If it is the same unit, add that name to the other_names of {column.Name} in {DefinitionPath}.";
        return new(
            $"The column {field.Quoted()} is in a unit that cannot be converted to {storedUnit}. "
                + $"Export it in {storedUnit}.{listIt}"
        );
    }

    private string DefinitionPath => $"sources/{Source.Name}.json";

    private bool IsUsed(int field) =>
        Fields.Contains(field) || Derived.Any(derived => derived.Choices.Any(choice => choice.Field == field));

    private string? UnitByRule(ColumnDefinition column) =>
        Rules.Select(rule => rule.Units.GetValueOrDefault(column.Name)).FirstOrDefault(unit => unit is not null);
}
