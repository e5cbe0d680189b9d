using System.Runtime.ExceptionServices;
using DbUp.Builder;
using DbUp.Engine;
using DbUp.ScriptProviders;
using Warehouse.Database.DefinitionFiles;
using Script = Warehouse.Dialect.SqlScript;

namespace Warehouse.Database.Migrations;

/// <summary>
/// Applies migrations with DbUp, each once and in a transaction of its own or in the caller's. The tool's come
/// first, and then the project's.
/// </summary>
internal sealed class Migrator(Workspace workspace)
{
    /// <summary>The scripts that follow a migration in its transaction.</summary>
    public Func<DefinitionFile, IReadOnlyList<Script>> ScriptsAfter { get; init; } = _ => [];

    /// <summary>
    /// What is still to apply, in order. Stops if the database's history is not the start of these files.
    /// </summary>
    public IReadOnlyList<DefinitionFile> Pending() =>
        [.. Journals().SelectMany(journal => journal.Pending(workspace.Engine))];

    /// <summary>What <see cref="Apply()"/> would run, one list a transaction.</summary>
    public IEnumerable<IReadOnlyList<Script>> Scripts() =>
        Journals().SelectMany(journal => journal.Pending(workspace.Engine).Select(file => ScriptsFor(journal, file)));

    public IReadOnlyList<DefinitionFile> Apply()
    {
        using var session = workspace.Engine.Connect();
        return Apply(session);
    }

    public IReadOnlyList<DefinitionFile> Apply(ISession session)
    {
        var pending = Pending();
        foreach (var journal in Journals().Where(journal => journal.Files.Any(pending.Contains)))
        {
            ApplyPending(journal, session);
        }

        return pending;
    }

    private void ApplyPending(Journal journal, ISession session)
    {
        var runner = new DbUpRunner(session, journal, file => ScriptsFor(journal, file));
        var configuration = new UpgradeConfiguration
        {
            ConnectionManager = runner,
            Journal = runner,
            ScriptExecutor = runner,
            VariablesEnabled = false,
        };
        configuration.ScriptProviders.Add(
            new StaticScriptProvider(journal.Files.Select(file => new SqlScript(Journal.NameOf(file), file.Text)))
        );
        var result = new UpgradeEngine(configuration).PerformUpgrade();
        if (result.Error is { } error)
        {
            ExceptionDispatchInfo.Throw(error);
        }
    }

    /// <summary>A migration and its journal entry. The first migration also creates the journal.</summary>
    private IReadOnlyList<Script> ScriptsFor(Journal journal, DefinitionFile file)
    {
        var creation = file == journal.Files[0] ? journal.Creation : [];
        return workspace.Engine.Adapt([.. creation, file.Script, .. ScriptsAfter(file), journal.Entry(file)]);
    }

    // The project's journal is checked whenever a project is given, even one with no migrations. Otherwise a wrong
    // folder would be accepted, and the views of the right one would be dropped.
    private IEnumerable<Journal> Journals()
    {
        var migrations = workspace.Definitions.In("migrations");
        yield return new Journal(isBuiltIn: true, migrations.Where(file => file.IsBuiltIn));
        if (workspace.Definitions.HasProject)
        {
            yield return new Journal(isBuiltIn: false, migrations.Where(file => !file.IsBuiltIn));
        }
    }
}
