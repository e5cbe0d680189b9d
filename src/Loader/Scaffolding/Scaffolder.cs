using System.Text.RegularExpressions;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Loader.Scaffolding.Forecasting;
using Warehouse.Loader.Sources;
using Warehouse.Storage;

namespace Warehouse.Loader.Scaffolding;

/// <summary>The arguments of `warehouse new`.</summary>
internal sealed record ScaffoldOptions(
    string Name,
    string From,
    string Project,
    string? Target = null,
    string? Time = null
)
{
    public IReadOnlyList<string> Key { get; init; } = [];

    public string? Updated { get; init; }

    public bool IsSnapshot { get; init; }

    /// <summary>Null unless the subject is to be forecast as series.</summary>
    public SeriesOptions? Series { get; init; }
}

internal sealed record ScaffoldColumn(string Header, string Name, string Type);

/// <summary>What `new` found and wrote. The property names are keys of the --json output.</summary>
/// <param name="NeedsSourceOption">Another source fits the sample as well, so a load must say which it is.</param>
internal sealed record Scaffold(
    long RowsRead,
    IReadOnlyList<ScaffoldColumn> Columns,
    IReadOnlyList<string> Files,
    IReadOnlyList<string> Notes,
    bool NeedsSourceOption
);

/// <summary>
/// Does the work of `warehouse new`: reads a sample file, and writes the source, tables, transforms, checks, unit test,
/// model and report page for it into a project.
/// </summary>
internal static partial class Scaffolder
{
    /// <param name="schemas">Written where the project lacks them.</param>
    public static Scaffold Write(
        ScaffoldOptions options,
        IReadOnlyList<ProjectFile> schemas,
        CancellationToken cancellation
    )
    {
        CheckName(options.Name);

        var root = Definitions.RootOf(options.Project);
        var existing = Definitions.BuiltIn.WithProject(options.Project, mayBeEmpty: true);
        var sample = Sample.Read(options.From, cancellation);
        var subject = Subject.Of(sample, options);
        var series = options.Series is null ? null : Series.Of(subject, options, cancellation);
        var seriesFiles = series is null ? null : new SeriesFiles(series);
        var source = SubjectJson.Source(subject);
        List<ProjectFile> files =
        [
            source,
            .. new SubjectSql(subject).Files(ProjectFiles.NextMigrationNumber(existing)),
            SubjectJson.Report(subject, seriesFiles is null ? [] : [seriesFiles.Chart()]),
            SubjectTest.File(subject),
            SubjectMeanings.File(subject),
        ];
        if (seriesFiles is not null)
        {
            files.AddRange(seriesFiles.All());
        }
        else if (subject.HasRowModel)
        {
            files.Add(SubjectJson.Model(subject));
        }

        RefuseClashes(options.Name, files, existing);
        var isRecognised = IsRecognised(sample, options.Name, existing.With(source.Path, source.Text));
        files.AddRange(schemas.Where(schema => !File.Exists(Path.Combine(root, schema.Path))));
        var written = ProjectFiles.Create(root, files);

        var columns = subject.Columns.Select(column => new ScaffoldColumn(
            column.Header.Name,
            column.Name,
            column.Type.ToString()
        ));
        var modelNotes = series?.Notes() ?? [ModelNote(subject)];
        return new Scaffold(
            sample.Rows,
            [.. columns],
            written,
            [.. Notes(subject), .. modelNotes],
            NeedsSourceOption: !isRecognised
        );
    }

    private static void CheckName(string name)
    {
        var safe = SafeNames.From(name);
        if (safe.Length > 0 && safe == name)
        {
            return;
        }

        var example = safe.Length > 0 ? $", such as {safe}" : "";
        throw new UsageException(
            $"{name.Quoted()} cannot name a subject. Give up to {SafeNames.Longest} lower-case letters, "
                + $"digits and underscores that start with a letter and are no SQL keyword{example}."
        );
    }

    private static void RefuseClashes(string name, List<ProjectFile> files, Definitions existing)
    {
        string[] foldersByName = ["sources", "models", "reports"];
        var sameName = foldersByName
            .SelectMany(folder => existing.In(folder))
            .FirstOrDefault(file => file.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

        var newObjects = files
            .SelectMany(file => ObjectsCreatedBy(file.Text))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        var scripts = existing.In("migrations").Concat(existing.In("transforms"));
        var clash = sameName ?? scripts.FirstOrDefault(file => ObjectsCreatedBy(file.Text).Any(newObjects.Contains));
        if (clash is not null)
        {
            var owner = clash.IsBuiltIn ? $"the built-in {clash.Path}" : clash.Path;
            var orUpdate = clash.IsBuiltIn ? "" : " To fit that subject to a later file, add --update.";
            throw new UsageException(
                $"The name {name} is taken, by {owner}. Nothing was written. Choose another name.{orUpdate}"
            );
        }
    }

    private static IEnumerable<string> ObjectsCreatedBy(string script) =>
        CreateStatement().Matches(script).Select(match => $"{match.Groups["schema"]}.{match.Groups["name"]}");

    /// <summary>Whether the loader, given the sample with no --source, would choose the new source.</summary>
    private static bool IsRecognised(Sample sample, string name, Definitions definitions)
    {
        try
        {
            return new SourceCatalog(definitions, new()).Choose(sample.Header).Source.Name == name;
        }
        catch (FileRefusedException)
        {
            return false;
        }
    }

    private static IEnumerable<string> Notes(Subject subject)
    {
        foreach (var column in subject.Columns)
        {
            if (column.Outlier is var (line, text))
            {
                yield return $"{column.Name} is text, because line {line} has {text.Quoted()}. Give it another type "
                    + "in the migration to have such rows rejected.";
            }

            if (column.HasShortPastYears)
            {
                yield return $"{column.Name} has two-digit years, so core.{subject.Name}_line moves a date in the "
                    + "future back by a century. Change that view if such dates are right.";
            }
        }

        if (subject.Key is not null)
        {
            yield return KeyNote(subject.Name, subject.Key);
        }
    }

    private static string KeyNote(string name, SubjectKey key)
    {
        var winner = key.Updated is null
            ? "the one from the newest file"
            : $"the one with the latest {key.Updated.Name}";
        var gone = key.IsSnapshot ? " A key that the newest file lacks is gone." : "";
        return $"core.{name} has one row for each {key.InWords}: {winner}.{gone} "
            + $"Every version is in core.{name}_version.";
    }

    private static string ModelNote(Subject subject)
    {
        if (subject.Time is null)
        {
            return "There is no model, as no column holds dates or times.";
        }

        if (subject.Target is null)
        {
            return "There is no model, as no column holds a number to predict.";
        }

        var hint = subject.Target.IsChosen ? "" : " (--target chooses another)";
        return $"The model predicts {subject.Target.Name}{hint}, "
            + $"and is tested on the latest rows by {subject.Time.Name}. "
            + "Take out of its features any column that is known only afterwards.";
    }

    [GeneratedRegex(
        @"\bCREATE\s+(?:OR\s+ALTER\s+)?(?:TABLE|VIEW|PROC|PROCEDURE)\s+\[?(?<schema>\w+)\]?\.\[?(?<name>\w+)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex CreateStatement();
}
