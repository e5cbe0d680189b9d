using System.Text.RegularExpressions;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Database.Embedded;
using Warehouse.Dialect;
using Warehouse.Loader.Formats;

namespace Warehouse.Loader.Sources;

/// <summary>A source's definition, checked and ready to match headers.</summary>
internal sealed class Source
{
    /// <summary>A decimal is staged as a 64-bit count of its last place.</summary>
    private const int MostDecimalDigits = 18;

    private const int MostOffsetHours = 14;

    private readonly DefinitionFile file;
    private readonly HashSet<string> allKeys;
    private readonly HashSet<string> sharedKeys;
    private readonly Regex? nameSuffix;
    private readonly Dictionary<string, Regex> patterns = [];
    private Column[]? stagingColumns;

    public Source(DefinitionFile file)
    {
        this.file = file;
        Definition = file.Read<SourceDefinition>();
        Names = [.. Definition.Columns.Select(column => new ColumnNames(column))];
        var keys = Names.SelectMany(column => column.All.Select(name => name.Key).Distinct()).ToList();
        sharedKeys = [.. keys.CountBy(key => key).Where(count => count.Value > 1).Select(count => count.Key)];
        allKeys = [.. keys, .. Definition.HeaderRules.SelectMany(FieldsNamedBy).Select(HeaderName.KeyOf)];
        nameSuffix = Definition.NameSuffix is { } suffix ? Compile("name_suffix", $"(?:{suffix})$") : null;
        CheckRuleConditions();
        CheckNoNameIsShared();
        CheckRulesNameColumns();
        Compile("file_names", Definition.FileNames.Select(rule => rule.Pattern));
        Compile("stated", Definition.Stated.Select(rule => rule.Pattern));
    }

    public string Name => file.Name;

    public SourceDefinition Definition { get; }

    /// <summary>The names of each of the definition's columns, in their order.</summary>
    public IReadOnlyList<ColumnNames> Names { get; }

    public bool IsBuiltIn => file.IsBuiltIn;

    /// <summary>For a project's source, the folder that holds its sources folder, as the user gave it.</summary>
    public string ProjectFolder
    {
        get
        {
            var sources = $"/{file.Path.Replace('\\', '/')}".LastIndexOf("/sources/", StringComparison.Ordinal);
            return sources > 1 ? file.Path[..(sources - 1)] : ".";
        }
    }

    public ObjectName Table => TableOf(Name);

    public static ObjectName TableOf(string source) => new("staging", source);

    public Match Match(string pattern, string text) => patterns[pattern].Match(text);

    public bool HasColumn(string name) => allKeys.Contains(HeaderName.KeyOf(name));

    /// <summary>
    /// Where a header has several names for one column, the one that the definition lists first is taken.
    /// </summary>
    public Binding Bind(IReadOnlyList<FileColumn> header) => HeaderMatch.Bind(this, header);

    /// <summary>Several columns have names with this key, which only their brackets tell apart.</summary>
    public bool IsShared(string key) => sharedKeys.Contains(key);

    public int IndexOf(string column) => Definition.Columns.Index().First(entry => entry.Item.Name == column).Index;

    /// <summary>The key of a header's name without the source's name suffix, or null if it has none.</summary>
    public string? KeyWithoutSuffix(string name)
    {
        if (nameSuffix is null)
        {
            return null;
        }

        var bracket = name.AsSpan().IndexOfAny('(', '[');
        var match = nameSuffix.Match(bracket < 0 ? name : name[..bracket].TrimEnd());
        return match.Success ? HeaderName.KeyOf(name[..match.Index]) : null;
    }

    /// <summary>The staging table's load_id and line_number, then the definition's columns in their order.</summary>
    public Column[] StagingColumns(ISession session)
    {
        if (stagingColumns is null)
        {
            var table = session.Describe(Table)
                ?? throw file.Mistake("$", $"expected a migration to have made the table {Table}");
            if (session is not IFileImporter)
            {
                table = [.. table.Select(AsSentToAServer)];
            }

            stagingColumns = [.. StagingLayout.ColumnNames(Definition).Select(name => StagingColumn(table, name))];
        }

        return stagingColumns;
    }

    private static IEnumerable<string> FieldsNamedBy(HeaderRule rule) =>
        rule.Fields.Values.Concat(rule.FirstOf.Values.SelectMany(names => names));

    private static IEnumerable<string> ColumnsNamedBy(HeaderRule rule) =>
        [.. rule.Units.Keys, .. rule.Fields.Keys, .. rule.FirstOf.Keys, .. rule.Labels.Keys];

    /// <summary>The loader cannot write these types, but a server converts text to them by itself.</summary>
    private static Column AsSentToAServer(Column column) =>
        column.Type.Kind is SqlKind.UniqueIdentifier or SqlKind.SmallDateTime or SqlKind.DateTimeOffset
            ? column with
            {
                Type = new(SqlKind.NVarChar, SqlType.Max),
            }
            : column;

    private static bool CanLoad(SqlType type) =>
        type.Kind switch
        {
            SqlKind.Time or SqlKind.DateTime or SqlKind.VarBinary => false,
            SqlKind.SmallMoney or SqlKind.Money or SqlKind.UniqueIdentifier => false,
            SqlKind.SmallDateTime or SqlKind.DateTimeOffset => false,
            SqlKind.Decimal => type.Size <= MostDecimalDigits,
            _ => true,
        };

    private Column StagingColumn(IReadOnlyList<Column> table, string name)
    {
        var column = table.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw file.Mistake("columns", $"expected {Table} to have the column {name}");
        if (!CanLoad(column.Type))
        {
            throw file.Mistake(
                "columns",
                $"expected {name} to be bit, an integer, a decimal of up to {MostDecimalDigits} digits, "
                    + $"float, date, datetime2 or text, not {column.Type}"
            );
        }

        return column;
    }

    private void CheckNoNameIsShared()
    {
        var wholeKeys = Names.SelectMany(column => column.All.Select(name => name.WholeKey).Distinct());
        foreach (var (key, count) in wholeKeys.CountBy(key => key))
        {
            if (count > 1)
            {
                throw file.Mistake("columns", $"expected each name to belong to one column, but two have '{key}'");
            }
        }
    }

    private void CheckRulesNameColumns()
    {
        CheckAreColumns("needs_one_of", Definition.NeedsOneOf);
        CheckAreColumns("key", Definition.Key);
        CheckAreColumns("header_rules", Definition.HeaderRules.SelectMany(ColumnsNamedBy));
        CheckAreColumns("may_lack", Definition.MayLack);
    }

    private void CheckRuleConditions()
    {
        foreach (var (index, rule) in Definition.HeaderRules.Index())
        {
            if (rule.WhenAny.Count + rule.WhenAll.Count == 0)
            {
                throw file.Mistake($"header_rules[{index}]", "expected a name in when_any or when_all");
            }

            if (rule.UtcOffsetHours is < -MostOffsetHours or > MostOffsetHours)
            {
                throw file.Mistake(
                    $"header_rules[{index}].utc_offset_hours",
                    $"expected hours from -{MostOffsetHours} to {MostOffsetHours}"
                );
            }
        }
    }

    private void CheckAreColumns(string key, IEnumerable<string> names)
    {
        var unknown = names.Except(Definition.Columns.Select(column => column.Name)).FirstOrDefault();
        if (unknown is not null)
        {
            throw file.Mistake(key, $"expected the name of one of the columns, not '{unknown}'");
        }
    }

    private void Compile(string key, IEnumerable<string?> texts)
    {
        foreach (var (index, pattern) in texts.Index().Where(entry => entry.Item is not null))
        {
            patterns[pattern!] = Compile($"{key}[{index}].pattern", pattern!);
        }
    }

    private Regex Compile(string key, string pattern)
    {
        try
        {
            return new(pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
        }
        catch (ArgumentException error)
        {
            throw file.Mistake(key, $"expected a regular expression: {error.Message}");
        }
    }
}
