using Warehouse.Loader.Inputs;
using Warehouse.Loader.Journal;
using Warehouse.Loader.Rows;

namespace Warehouse.Loader;

/// <summary>A file that has a load id, and whose outcome is not yet in the journal.</summary>
/// <param name="Claimed">The loads that it would replace, going by its name and path.</param>
/// <param name="Format">What it is being read with, or null if it was refused before its rows were read.</param>
internal sealed record PendingFile(
    InputFile Input,
    LoadEntry Entry,
    List<LoadEntry> Claimed,
    ValueFormat? Format,
    Task<StagedFile> Staging
);
