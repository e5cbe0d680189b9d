using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader.Scaffolding.Updating;

/// <summary>What `new --update` found and wrote. The property names are keys of the --json output.</summary>
/// <param name="Changes">A sentence for each difference that the project now allows for.</param>
/// <param name="ByHand">The edits that could not be made safely.</param>
internal sealed record SubjectUpdate(
    long RowsRead,
    IReadOnlyList<string> Changes,
    IReadOnlyList<string> Files,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> ByHand
);

/// <summary>
/// Does the work of `warehouse new --update`: compares a later file with a project's subject, and writes the migration
/// and the edits for its renamed headers, wider values and new columns.
/// </summary>
internal sealed class SubjectUpdater
{
    private readonly ScaffoldOptions options;
    private readonly Definitions project;
    private readonly DefinitionFile sourceFile;
    private readonly MigratedTable staging;
    private readonly MigratedTable core;
    private readonly SubjectScripts scripts;
    private readonly UpdateMigration migration = new();
    private readonly List<string> changes = [];
    private readonly List<string> notes = [];
    private readonly List<string> byHand = [];
    private string sourceText;
    private bool hasKeyBecomeText;

    private SubjectUpdater(ScaffoldOptions options)
    {
        this.options = options;
        project = Definitions.BuiltIn.WithProject(options.Project).Where(file => !file.IsBuiltIn);
        sourceFile = FindSource();
        sourceText = sourceFile.Text;
        staging = new(new("staging", options.Name), project.In("migrations"));
        core = new(new("core", options.Name), project.In("migrations"));
        scripts = new(options.Name, project);
    }

    /// <param name="renames">The values of --rename.</param>
    public static SubjectUpdate Write(
        ScaffoldOptions options,
        IReadOnlyList<string> renames,
        CancellationToken cancellation
    ) => new SubjectUpdater(options).Write(Sample.Read(options.From, cancellation), renames);

    private SubjectUpdate Write(Sample sample, IReadOnlyList<string> statedRenames)
    {
        var fields = SampleColumns.Of(sample);
        var before = Bind(sample);
        foreach (var rename in new Renames(before, Unknown(fields, before), staging).Find(statedRenames))
        {
            AddOtherName(rename, before.Source);
        }

        var renamed = Bind(sample);
        RefuseUnlessItFits(renamed);
        foreach (var (column, position) in renamed.Source.Definition.Columns.Zip(renamed.Fields))
        {
            if (fields.Find(field => field.Position == position) is { } field)
            {
                Widen(column, field);
            }
            else if (position < 0 && !renamed.Source.Definition.MayLack.Contains(column.Name))
            {
                notes.Add($"The file lacks {column.Name}, which stays and is NULL in its rows.");
            }
        }

        foreach (var field in Unknown(fields, renamed))
        {
            AddColumn(field, Bind(sample).Source, SubjectJson.IsNaMissing(fields));
        }

        if (Unknown(fields, Bind(sample)) is [var unbound, ..])
        {
            throw new WarehouseException(
                $"The header {unbound.Header.Name.Quoted()} cannot be told from another in {sourceFile.Path}. "
                    + "Nothing was written. Give it a name of its own in the file."
            );
        }

        var files = Save(renamed.Source.Definition.Key);
        return new(sample.Rows, changes, files, notes, [.. scripts.ByHand, .. byHand]);
    }

    private DefinitionFile FindSource()
    {
        var sources = project.In("sources");
        var names = sources.Select(file => file.Name).ToList();
        return sources.FirstOrDefault(file => file.Name == options.Name)
            ?? throw new UsageException(
                $"{options.Project} has no source {options.Name.Quoted()}. "
                    + $"To start one, leave out --update.{Suggestion.For(options.Name, names)}"
            );
    }

    private Binding Bind(Sample sample) => new Source(sourceFile with { Text = sourceText }).Bind(sample.Header);

    /// <summary>The file's columns that the source neither loads nor is told to ignore.</summary>
    private static List<SubjectColumn> Unknown(List<SubjectColumn> fields, Binding binding)
    {
        var ignored = binding.Rules.SelectMany(rule => rule.Ignores).Select(HeaderName.KeyOf).ToHashSet();
        var derivedFrom = binding.Derived.SelectMany(derived => derived.Choices).Select(choice => choice.Field);
        HashSet<int?> used = [.. binding.Fields, .. derivedFrom];
        return fields.FindAll(field =>
            !used.Contains(field.Position) && !ignored.Contains(HeaderName.KeyOf(field.Header.Name))
        );
    }

    private void RefuseUnlessItFits(Binding binding)
    {
        if (!binding.Fits)
        {
            var lacks = string.Join(" and ", binding.Missing.DefaultIfEmpty("all of its columns"));
            throw new UsageException(
                $"{options.From} does not fit {options.Name}: it lacks {lacks}. Nothing was written. "
                    + "If a header was renamed, say so with --rename OLD=NEW."
            );
        }
    }

    private void AddOtherName(Rename rename, Source source)
    {
        var column = source.Definition.Columns[rename.ColumnIndex].Name;
        var header = rename.Field.Header.Name;
        sourceText = SourceEdits.WithOtherName(sourceText, rename.ColumnIndex, rename.Field.OtherName ?? header);
        changes.Add($"{column} is also read from the header {header.Quoted()}.");
        if (rename.IsInferred)
        {
            notes.Add(
                $"{header.Quoted()} was taken for {column}, as it has its place and its type. If it is another "
                    + $"column, take it out of other_names in {sourceFile.Path}, and update with --rename {column}="
            );
        }
    }

    private void Widen(ColumnDefinition column, SubjectColumn field)
    {
        if (staging.Find(column.Name) is not { Type: var stored })
        {
            notes.Add($"No migration declares {staging.Name}.{column.Name}, so its type was not compared.");
            return;
        }

        if (stored.IsTemporal && field.Times.Times < field.Tally.Values)
        {
            notes.Add($"{column.Name} stays {stored}, though some of its values are not times. `load` reports them.");
        }

        var wider = WiderTypes.For(stored, field);
        var becomesText = wider.IsText && !stored.IsText;
        if (wider == stored || (becomesText && column.IsNullIfBad))
        {
            return;
        }

        // As text, version 9 would be newer than version 10.
        if (becomesText && scripts.RanksVersionsBy(column.Name))
        {
            notes.Add(
                $"{column.Name} stays {stored}, because it says which version is the newest. "
                    + "`load` reports the values that do not fit."
            );
            return;
        }

        var cause =
            becomesText && field.Numbers.FirstUnparsed is { } value
                ? $", because line {value.Line} has {value.Text.Quoted()}"
                : "";
        changes.Add($"{column.Name} is widened from {stored} to {wider}{cause}.");
        migration.Widen(staging, column.Name, wider);
        WidenInCore(column.Name, stored, wider);
        if (becomesText)
        {
            scripts.ReadAsNumber(column.Name);
            hasKeyBecomeText |= scripts.CompareExactly(column.Name);
        }
    }

    private void WidenInCore(string column, SqlType stored, SqlType wider)
    {
        var inCore = core.Find(column)?.Type;
        if (inCore == stored)
        {
            migration.Widen(core, column, wider);
        }
        else if (inCore != wider)
        {
            byHand.Add($"In the new migration, widen any column that is filled from {column}, to hold {wider}.");
        }
    }

    private void AddColumn(SubjectColumn field, Source source, bool isNaMissing)
    {
        // A column that the user has already added to staging is used as it is.
        var inUse = scripts.NamesInUse().Concat(core.ColumnNames).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var name = SafeNames.Unused(field.Name, candidate =>
            source.Definition.Columns.Any(column => HeaderName.KeyOf(column.Name) == HeaderName.KeyOf(candidate))
            || (inUse.Contains(candidate) && staging.Find(candidate) is null)
        );
        var otherName = field.OtherName ?? (name == field.Name ? null : field.Header.Name);
        var definition = SubjectJson.SourceColumn(
            field with
            {
                Name = name,
                OtherName = otherName,
            },
            isRequired: false,
            isNaMissing
        );
        sourceText = SourceEdits.WithColumn(sourceText, name, definition);
        changes.Add($"{name} is a new column of {field.Type}, from the header {field.Header.Name.Quoted()}.");

        migration.Add(staging, name, field.Type);
        if (core.ColumnNames.Count == 0)
        {
            byHand.Add($"Take {name} from {staging.Name} to the tables and views that need it.");
            return;
        }

        migration.Add(core, name, field.Type);
        scripts.AddColumn(name);
    }

    private List<string> Save(IReadOnlyList<string> key)
    {
        List<ProjectFile> created = [];
        if (!migration.IsEmpty)
        {
            var number = ProjectFiles.NextMigrationNumber(project);
            created.Add(new($"migrations/{number}_{options.Name}_columns.sql", migration.Text));
        }

        var hasSpellingsCheck = project.In("checks").Any(file => file.Name == $"{options.Name}_key_spellings");
        if (hasKeyBecomeText && key.Count > 0 && !hasSpellingsCheck)
        {
            created.Add(KeyedSql.SpellingsCheck(options.Name, key));
        }

        var edited = scripts.Edited.ToList();
        if (sourceText != sourceFile.Text)
        {
            edited.Insert(0, sourceFile with { Text = sourceText });
        }

        return ProjectFiles.Change(Definitions.RootOf(options.Project), created, edited);
    }
}
