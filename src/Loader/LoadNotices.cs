using System.Globalization;
using Warehouse.Database;
using Warehouse.Loader.Inputs;
using Warehouse.Loader.Journal;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader;

/// <summary>Tells the user what is said once for a whole command, however many files it concerns.</summary>
internal sealed class LoadNotices(LoadJournal journal, SourceCatalog catalog, Feedback feedback)
{
    private const int IgnoredColumnsShown = 20;
    private const int PassedOverShown = 3;
    private const int RepeatsShown = 5;

    private readonly int lastEarlierLoadId = journal.NextLoadId - 1;
    private readonly HashSet<(string Source, string Column)> notedColumns = [];
    private readonly List<(string FileName, string Reason)> passedOver = [];
    private readonly OrderedDictionary<string, int> filesByWarning = [];

    private IEnumerable<LoadEntry> NewLoads => journal.Loaded.Where(load => load.LoadId > lastEarlierLoadId);

    /// <summary>
    /// Names the columns that a built-in source does not use, once for each column in a run. For a project's source,
    /// <see cref="Rows.DriftWarnings"/> names them for every file. A feed has many by design, so it gets no note.
    /// </summary>
    public void NoteIgnoredColumns(InputFile input, Binding binding)
    {
        var source = binding.Source.Name;
        var names = binding.Ignored.Distinct().Where(name => !notedColumns.Contains((source, name))).ToList();
        if (names.Count == 0 || !binding.Source.IsBuiltIn || binding.Source.Definition.KeepsSnapshots)
        {
            return;
        }

        notedColumns.UnionWith(names.Select(name => (source, name)));
        var shown = string.Join(", ", names.Take(IgnoredColumnsShown).Select(Excerpt.Quoted));
        var more = names.Count > IgnoredColumnsShown ? $" and {names.Count - IgnoredColumnsShown} more" : "";
        feedback.Note($"{input.Name} has columns that {source} does not use, which are ignored: {shown}{more}.");
    }

    /// <summary>Gives a loaded file's warnings. One that many files share is given for the first few only.</summary>
    public void Warn(StagedFile file)
    {
        foreach (var warning in file.Warnings)
        {
            var files = filesByWarning.GetValueOrDefault(warning) + 1;
            filesByWarning[warning] = files;
            if (files <= RepeatsShown)
            {
                feedback.Warn($"{file.Entry.FileName}: {warning}");
            }
        }
    }

    public void WarnOfRepeats()
    {
        foreach (var (warning, files) in filesByWarning.Where(counted => counted.Value > RepeatsShown))
        {
            feedback.Warn($"Each of {files} files, of which {RepeatsShown} are named above: {warning}");
        }
    }

    /// <param name="reason">Worded to follow "which is" and "which are".</param>
    public void PassOver(InputFile input, string reason) => passedOver.Add((input.Name, reason));

    public void NotePassedOver()
    {
        foreach (var files in passedOver.GroupBy(file => file.Reason, file => file.FileName))
        {
            var shown = files.Take(PassedOverShown).ToList();
            var more = files.Count() - shown.Count;
            if (more > 0)
            {
                feedback.Note($"Passed over {string.Join(", ", shown)} and {more} more, which are {files.Key}.");
                continue;
            }

            shown.ForEach(name => feedback.Note($"Passed over {name}, which is {files.Key}."));
        }
    }

    public void WarnOfRejects()
    {
        // The bad rows of a generated file are there on purpose.
        var loadsWithRejects = NewLoads.Where(load => load.RowsRejected > 0 && !load.IsGenerated);
        foreach (var loads in loadsWithRejects.GroupBy(load => load.Source))
        {
            var files = loads.Count() == 1 ? loads.First().FileName : $"{loads.Count()} files of {loads.Key}";
            var count = loads.Sum(load => load.RowsRejected);
            var rows = count == 1 ? "1 row was" : string.Create(CultureInfo.InvariantCulture, $"{count:N0} rows were");
            feedback.Warn($"{files}: {rows} rejected. The view answers.rejects_by_reason says why.");
        }
    }

    /// <summary>
    /// Says so where --replace added a file beside a source's other loads. A publisher's new month needs no word.
    /// </summary>
    public void WarnIfNothingWasReplaced()
    {
        // A load has a message only if it replaced another.
        var added = NewLoads.Where(load => load.Message is null && !load.IsPublisherName);
        foreach (var loads in added.GroupBy(load => load.Source))
        {
            var file = loads.Last();
            var other = journal.Loaded.LastOrDefault(load => load.Source == file.Source && load.LoadId < file.LoadId);
            var source = catalog.Sources.First(source => source.Name == file.Source);
            if (other is null || source.Definition.KeepsSnapshots)
            {
                continue;
            }

            var keyIt = source.IsBuiltIn
                ? ""
                : " If each export repeats earlier rows and the subject has no key, make one that has: "
                    + "`warehouse new NAME --from FILE --key COLUMN`.";
            feedback.Warn(
                $"{file.FileName}: --replace replaced nothing, because no load has this path. Its rows were added "
                    + $"beside {other.Label}. If it takes that file's place, run `warehouse unload {other.LoadId}`."
                    + keyIt
            );
        }
    }
}
