using System.CommandLine;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Types;

namespace Warehouse.Cli.Tests;

/// <summary>What users' scripts and warehouses rely on, pinned in tests/Released.</summary>
public sealed class CompatibilityTests
{
    [Fact]
    public void Snapshot_OfCommandsFlagsAndExitCodes_HasLostNothing() =>
        Snapshot.AssertKept(
            "commands.txt",
            [
                .. new CommonOptions().All.Select(option => $"* {Describe(option)}"),
                .. WarehouseTool
                    .All()
                    .Select(command => command.Syntax)
                    .SelectMany(command =>
                        command
                            .Options.Select(Describe)
                            .Concat(command.Arguments.SelectMany(Forms))
                            .Prepend("")
                            .Select(part => $"{command.Name} {part}".TrimEnd())
                    ),
                $"exit {ExitCode.Done} done",
                $"exit {ExitCode.Failed} failed",
                $"exit {ExitCode.WrongUsage} wrong usage",
            ]
        );

    [Fact]
    public void Snapshot_OfTheAnswersColumns_HasLostNothing()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);

        Snapshot.AssertKept(
            "answers.txt",
            warehouse
                .Rows("SELECT name FROM meta.transform WHERE name LIKE 'answers.%'")
                .SelectMany(view =>
                    warehouse
                        .Session.Describe(ObjectName.Parse(view))
                        .Select((column, index) => $"{view} {index + 1:00} {column.Name} {column.Type.BareName()}")
                )
        );
    }

    [Fact]
    public void Snapshot_OfTheMigrationsChecksums_HasLostNothing() =>
        Snapshot.AssertKept(
            "migrations.txt",
            Definitions.BuiltIn.In("migrations").Select(file => $"{file.Name} {file.Checksum}")
        );

    private static string Describe(Option option) =>
        option.Name + (option.ValueType == typeof(bool) ? "" : " VALUE") + (option.Required ? " required" : "");

    /// <summary>Every way to give the argument. One that becomes optional or repeatable loses none.</summary>
    private static IEnumerable<string> Forms(Argument argument)
    {
        var name = argument.Name;
        string[] once = argument.Arity.MinimumNumberOfValues == 0 ? [name, $"[{name}]"] : [name];
        return argument.Arity.MaximumNumberOfValues > 1 ? once.Concat(once.Select(form => form + "...")) : once;
    }
}
