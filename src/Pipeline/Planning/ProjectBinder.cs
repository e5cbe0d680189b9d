using System.Text.RegularExpressions;
using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Database.Migrations;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;
using Warehouse.Dialect.Statements;
using Warehouse.Loader.Sources;
using Warehouse.Pipeline.Comparing;
using Warehouse.Report.Pages;
using Warehouse.Trainer.Data;
using Warehouse.Trainer.Models;
using Warehouse.Transformer;
using Warehouse.Transformer.Checks;
using Warehouse.Transformer.Deploying;

namespace Warehouse.Pipeline.Planning;

/// <summary>
/// Finds the faults in a project's files by deploying them to an empty scratch warehouse, and resolving every name in
/// them there. No loaded row is read, so this takes the same time for a warehouse of any size.
/// </summary>
internal sealed partial class ProjectBinder(ScratchWarehouse scratch, Mistakes mistakes)
{
    private Workspace Workspace => scratch.Workspace;

    /// <summary>Gives the transforms as they would be deployed, or null if they could not be.</summary>
    public TransformGraph? Bind()
    {
        var transforms = Workspace.Definitions.In("transforms");
        if (!mistakes.Try(scratch.CopyStructure) || !mistakes.Try(() => new Migrator(Workspace).Apply()))
        {
            // Without the tables no name can be resolved, but syntax can still be checked.
            string[] folders = ["migrations", "transforms", "checks"];
            foreach (var file in folders.SelectMany(OwnFiles))
            {
                mistakes.Try(() => ScriptParser.Parse(file.Script));
            }

            return null;
        }

        var isDeployed = mistakes.Try(() => new Deployer(Workspace) { KeepsDictionary = false }.Apply());
        using var session = Workspace.Engine.Connect();
        var parsed = isDeployed ? transforms : DeployOneByOne(session, transforms);
        BindProcedures(parsed.Where(file => !file.IsBuiltIn));
        BindDefinitions(session);
        return isDeployed ? new(DeployedTransform.ReadAll(session).Select(entry => entry.Transform)) : null;
    }

    private static void BindModel(ISession session, DefinitionFile file)
    {
        var query = new FeatureQuery(session, ModelFiles.Read(file));
        session.Execute(query.Select(query.ToScore()));
    }

    /// <summary>The one object that the file's text creates. A stored view is so bound as a plain view.</summary>
    private static Transform AsWritten(DefinitionFile file)
    {
        var outline = ScriptOutline.Of(file.Script);
        var module = outline.Creates!;
        var reads = outline.Reads.Union(outline.Calls.Where(name => name != module.Name)).ToHashSet();
        return new(module.Name, module.Kind, file.Checksum, reads, outline.Writes);
    }

    private IEnumerable<DefinitionFile> OwnFiles(string folder) =>
        Workspace.Definitions.In(folder).Where(file => !file.IsBuiltIn);

    /// <summary>Carries on past each fault, unlike a deployment. Gives the files that could be parsed.</summary>
    private List<DefinitionFile> DeployOneByOne(ISession session, IReadOnlyList<DefinitionFile> files)
    {
        List<DefinitionFile> parsed = [];
        foreach (var file in files)
        {
            if (file.IsBuiltIn || mistakes.Try(() => Transform.ParseAll([file]), file.Path))
            {
                parsed.Add(file);
            }
            else
            {
                NoteMissing(file);
            }
        }

        mistakes.Try(() =>
        {
            var fileOf = parsed.ToDictionary(AsWritten);
            var graph = new TransformGraph(fileOf.Keys.DistinctBy(transform => transform.Name));
            foreach (var file in graph.Views.Concat(graph.Procedures).Select(step => fileOf[step]))
            {
                if (!mistakes.Try(() => session.Execute(file.Script), file.Path))
                {
                    NoteMissing(file);
                }
            }
        });
        return parsed;
    }

    private void NoteMissing(DefinitionFile file)
    {
        var created = CreatedName().Match(file.Text);
        mistakes.NoteMissing(new(created.Groups["schema"].Value, created.Groups["name"].Value));
    }

    /// <summary>A deployment lets a procedure name a table that does not exist, and stops at its first fault.</summary>
    private void BindProcedures(IEnumerable<DefinitionFile> files)
    {
        using var access = new EmbeddedAccess(Workspace.Engine, Workspace.Cancellation);
        foreach (var file in files)
        {
            using var frame = access.FrameFor(file.Script);
            var statements = ScriptParser.Parse(file.Script).Batches.SelectMany(batch => batch.Statements);
            foreach (var procedure in statements.OfType<ProcedureStatementBody>())
            {
                mistakes.Try(() => ProcedureCheck.AllFaults(procedure, file.Path, frame).ForEach(mistakes.Add));
            }
        }
    }

    private void BindDefinitions(ISession session)
    {
        foreach (var file in OwnFiles("sources"))
        {
            mistakes.Try(() => new Source(file).StagingColumns(session), file.Path);
        }

        foreach (var file in OwnFiles("checks"))
        {
            mistakes.Try(() => BindCheck(session, file), file.Path);
        }

        foreach (var file in OwnFiles("models"))
        {
            mistakes.Try(() => BindModel(session, file), file.Path);
        }

        foreach (var file in OwnFiles("reports"))
        {
            var onePage = Workspace with { Definitions = Workspace.Definitions.Where(other => other == file) };
            var pages = new PageReader(onePage, session);
            mistakes.Try(() => pages.ReadAll(), file.Path);
            pages.Mistakes.ForEach(message => mistakes.Add(file.Path, message));
        }
    }

    private void BindCheck(ISession session, DefinitionFile file)
    {
        try
        {
            foreach (var query in Check.Parse(file).Queries(Workspace.Definitions))
            {
                session.Execute(query);
            }
        }
        catch (DialectException error) when (ErrorNumbers.Of(error) is { } number && ErrorNumbers.IsRunTime(number))
        {
            // Its names were resolved. An error such as a division by zero may come only from the tables being empty.
        }
    }

    /// <summary>Reads the name without the parser, since the file may not parse.</summary>
    [GeneratedRegex(
        @"^\s*CREATE\s+(VIEW|PROC(EDURE)?|FUNCTION)\s+\[?(?<schema>\w+)\]?\.\[?(?<name>\w+)",
        RegexOptions.IgnoreCase | RegexOptions.Multiline
    )]
    private static partial Regex CreatedName();
}
