using System.CommandLine;
using Warehouse.Cli.Printing;
using Warehouse.Database;
using Warehouse.Loader.Scaffolding;
using Warehouse.Loader.Scaffolding.Forecasting;
using Warehouse.Loader.Scaffolding.Updating;

namespace Warehouse.Cli.Commands;

/// <summary>
/// `warehouse new`: writes the project files that load, transform, model and chart a user's own data, or with
/// --update fits them to a later file.
/// </summary>
internal sealed class NewCommand : ToolCommand
{
    private readonly Argument<string> name = new("NAME")
    {
        Description = "Of the source, its tables and its model, in lower snake_case.",
    };
    private readonly Option<string> from = new("--from")
    {
        HelpName = "FILE",
        Description = "A sample of the data, in any format that can be loaded.",
        Required = true,
    };
    private readonly Option<string> target = new("--target")
    {
        HelpName = "COLUMN",
        Description = "The number to predict. Default: the last one that is no id.",
    };
    private readonly Option<string> time = new("--time")
    {
        HelpName = "COLUMN",
        Description = "When a row happened. Default: the first date or time.",
    };
    private readonly Option<string> entity = new("--entity")
    {
        HelpName = "COLUMN",
        Description = "Forecast a series for each value of this column.",
    };
    private readonly Option<int?> horizon = new("--horizon")
    {
        HelpName = "N",
        Description = "Forecast this many hours, days or weeks ahead, whichever the step is. With --entity, default 1.",
    };
    private readonly Option<string[]> known = new("--known")
    {
        HelpName = "COLUMN",
        Description = "In a forecast, a column that is known in advance. Repeat it, or give a comma list.",
    };
    private readonly Option<string> step = new("--step")
    {
        HelpName = "STEP",
        Description = "In a forecast, gather the rows by hour, day or week. Default: the step that the file has.",
    };
    private readonly Option<string[]> key = new("--key")
    {
        HelpName = "COLUMN",
        Description = "Keep only the newest row for each value of this column. Repeat it for a compound key.",
    };
    private readonly Option<string> updated = new("--updated")
    {
        HelpName = "COLUMN",
        Description = "When a row of a key last changed. Default: the row of the newest file wins.",
    };
    private readonly Option<bool> snapshot = new("--snapshot")
    {
        Description = "Each file holds every key, so a key that the newest file lacks is gone.",
    };
    private readonly Option<bool> update = new("--update")
    {
        Description = "Fit an existing subject to the file's new columns, wider values and renamed headers.",
    };
    private readonly Option<string[]> rename = new("--rename")
    {
        HelpName = "OLD=NEW",
        Description = "With --update: the column OLD now has the header NEW. May be repeated.",
    };

    public NewCommand()
        : base(
            "new",
            "Writes a subject of your own for a sample file, into --project or else project/. Needs no database.",
            example: "warehouse new sales --from sales.csv --project shop --target units"
        )
    {
        Syntax.Add(name);
        Syntax.Add(from);
        Syntax.Add(target);
        Syntax.Add(time);
        Syntax.Add(entity);
        Syntax.Add(horizon);
        Syntax.Add(known);
        Syntax.Add(step);
        Syntax.Add(key);
        Syntax.Add(updated);
        Syntax.Add(snapshot);
        Syntax.Add(update);
        Syntax.Add(rename);
    }

    public override bool Run(Invocation invocation)
    {
        var parsed = invocation.Parsed;
        var options = new ScaffoldOptions(
            parsed.GetRequiredValue(name),
            parsed.GetRequiredValue(from),
            invocation.ProjectFolder ?? "project",
            parsed.GetValue(target),
            parsed.GetValue(time)
        )
        {
            Key = parsed.GetValue(key) ?? [],
            Updated = parsed.GetValue(updated),
            IsSnapshot = parsed.GetValue(snapshot),
        };
        var renames = parsed.GetValue(rename) ?? [];
        if (parsed.GetValue(update))
        {
            RefuseOptionsOfANewSubject(parsed);
            var result = SubjectUpdater.Write(options, renames, invocation.Cancellation);
            invocation.Terminal.Result("new", result, ScaffoldText.Of(result, options));
            return true;
        }

        if (renames.Length > 0)
        {
            throw new UsageException("--rename changes an existing subject. Add --update.");
        }

        var scaffold = Scaffolder.Write(
            options with
            {
                Series = SeriesOf(parsed),
            },
            DefinitionSchemas.All(),
            invocation.Cancellation
        );
        invocation.Terminal.Result("new", scaffold, ScaffoldText.Of(scaffold, options));
        return true;
    }

    private SeriesOptions? SeriesOf(ParseResult parsed)
    {
        var series = new SeriesOptions(parsed.GetValue(horizon) ?? 1, parsed.GetValue(entity))
        {
            Known = parsed.GetValue(known) ?? [],
            Step = parsed.GetValue(step),
        };
        if (series.Entity is not null || parsed.GetValue(horizon) is not null)
        {
            return series;
        }

        return series is { Known.Count: 0, Step: null }
            ? null
            : throw new UsageException("--known and --step describe a forecast. Add --horizon N or --entity COLUMN.");
    }

    private void RefuseOptionsOfANewSubject(ParseResult parsed)
    {
        Option[] ofNewSubject = [target, time, entity, horizon, known, step, key, updated, snapshot];
        if (Array.Find(ofNewSubject, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new UsageException(
                $"--update keeps the subject's key, time and target as they are. Leave out {given.Name}."
            );
        }
    }
}
