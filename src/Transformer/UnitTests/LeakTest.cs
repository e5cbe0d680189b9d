using System.Globalization;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Transformer.UnitTests;

/// <summary>
/// Runs one leak test. It reads a model's view over made-up rows, and again with the values changed from some time on.
/// No feature or baseline may differ until the model's horizon has passed since that time.
/// </summary>
internal sealed class LeakTest
{
    /// <summary>Each change starts on another weekday and hour, since a leak may depend on them.</summary>
    private static readonly (ValueChange Change, TimeSpan Delay)[] Trials =
    [
        (ValueChange.Raised, TimeSpan.Zero),
        (ValueChange.Zeroed, TimeSpan.FromHours(67)),
        (ValueChange.Emptied, TimeSpan.FromHours(125)),
    ];

    private readonly DefinitionFile file;
    private readonly LeakTestDefinition definition;
    private readonly ModelOutline model;
    private readonly ScratchDatabase database;
    private readonly ObjectName table;
    private readonly MadeUpSeries series;
    private readonly List<Column> inputs;
    private readonly List<Column> columnsRead;
    private readonly List<Transform> procedures;

    public LeakTest(DefinitionFile file, Func<string, ModelOutline> modelNamed, ScratchDatabase database)
    {
        this.file = file;
        this.database = database;
        definition = file.Read<LeakTestDefinition>();
        model = modelNamed(definition.Model);
        table = ObjectName.Parse(definition.Leak.Table);
        series = new(
            file,
            definition.Leak,
            database.Reader.Describe(file, "leak.table", definition.Leak.Table).Columns,
            model.Horizon
        );
        procedures = database.Reader.ProceduresBetween(table, model.View);

        var viewColumns = database.Reader.Describe(file, "model", model.View.ToString()).Columns;
        string?[] others = [model.Time, model.Entity, model.Target];
        inputs = [.. model.Inputs.Select(Find).Distinct()];
        columnsRead = [.. others.OfType<string>().Select(Find).Union(inputs)];

        Column Find(string name) =>
            viewColumns.FirstOrDefault(column => column.Name.Is(name))
            ?? throw file.Mistake("model", $"{definition.Model} names the column {name}, which {model.View} lacks");
    }

    public UnitTestResult Run(Feedback feedback)
    {
        var original = ReadView(change: null, series.From);
        var leaks = Trials.SelectMany(trial => FindLeaks(original, trial.Change, trial.Delay)).ToList();
        var constant = inputs
            .Except(leaks.Select(leak => leak.Input))
            .Where(input => original.Values.DistinctBy(row => row[input.Name]).Count() == 1)
            .ToList();
        if (constant.Count > 0)
        {
            feedback.Warn(
                $"{file.Path} cannot judge {NamesOf(constant)}, because the made-up rows all give the same value."
            );
        }

        return new(file.Name, file.Path)
        {
            Description = definition.Description,
            Error = leaks.Count == 0 ? null : Describe(leaks),
        };
    }

    private static string NamesOf(IEnumerable<Column> columns) =>
        string.Join(", ", columns.Select(column => column.Name));

    private static string Text(DateTime time) => time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    private string Describe(List<Leak> leaks)
    {
        var leaking = inputs.Where(input => leaks.Exists(leak => leak.Input == input));
        var example = leaks.First();
        return $"{file.Path}: {model.View} sees inside the horizon, in {NamesOf(leaking)}. "
            + $"When the values of {table} change from {Text(example.ChangedFrom)} on, {example.Input.Name} changes at "
            + $"{Text(example.ShowsAt)}, less than {model.Horizon.TotalHours} hours later.";
    }

    /// <summary>The inputs that one change reaches too early.</summary>
    private List<Leak> FindLeaks(Dictionary<RowKey, TestRow> original, ValueChange change, TimeSpan delay)
    {
        var from = series.From + (Math.Ceiling(delay / series.Step) * series.Step);
        var changed = ReadView(change, from);
        var shared = original.Keys.Where(changed.ContainsKey).OrderBy(key => key.Time).ToList();
        bool Differs(RowKey key, Column column) =>
            !TestValues.AreEqual(original[key][column.Name], changed[key][column.Name], column.Type);

        // With no horizon, a row may still not see its own values.
        var until = from + (model.Horizon > series.Step ? model.Horizon : series.Step);
        var early = shared.FindAll(key => key.Time < until);
        var target = columnsRead.First(column => column.Name.Is(model.Target));
        if (change == ValueChange.Raised && !early.Exists(key => Differs(key, target)))
        {
            throw new WarehouseException(
                $"nothing was tested, because the made-up rows of {table} do not reach {model.Target} in "
                    + $"{model.View}. Check the test's table and known columns, and the view's joins and filters."
            );
        }

        return
        [
            .. inputs.SelectMany(input =>
                early.Where(key => Differs(key, input)).Take(1).Select(key => new Leak(input, from, key.Time))
            ),
        ];
    }

    private Dictionary<RowKey, TestRow> ReadView(ValueChange? change, DateTime from)
    {
        var rows = database.RolledBack(() =>
        {
            Fill(series.Rows(change, from));
            return database.ReadRows(model.View, columnsRead);
        });
        var byKey = new Dictionary<RowKey, TestRow>();
        foreach (var row in rows.Where(row => row[model.Time] is not null))
        {
            var time = DateTime.Parse(row[model.Time]!, CultureInfo.InvariantCulture);
            if (!byKey.TryAdd(new(model.Entity is null ? null : row[model.Entity], time), row))
            {
                throw file.Mistake("model", $"{model.View} has several rows for one entity at {Text(time)}");
            }
        }

        return byKey;
    }

    private void Fill(List<object?[]> rows)
    {
        // The bookkeeping is worked out from a row for each day. Only procedures read the days.
        var days = series.Times().Select(time => time.Date).Distinct().Take(procedures.Count == 0 ? 1 : int.MaxValue);
        var dayRows = days.Select(day => new TestRow
        {
            [MadeUpSeries.LoadId] = "1",
            [definition.Leak.Time] = Text(day),
        });
        var bookkeeping = GivenLoads.AddTo([new(table, series.Columns, [.. dayRows])], table.Name, database.Session);
        bookkeeping.FindAll(given => given.Name != table).ForEach(database.Writer.Write);

        database.Session.Execute($"DELETE FROM {table.Quoted};");
        database.Session.Insert(definition.Leak.Table, [.. series.Columns.Select(column => column.Name)], rows);
        procedures.ForEach(procedure => database.Run(procedure.Name));
    }

    private sealed record Leak(Column Input, DateTime ChangedFrom, DateTime ShowsAt);

    private sealed record RowKey(string? Entity, DateTime Time);
}
