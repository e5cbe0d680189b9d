using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Transformer.UnitTests;

/// <summary>The deployed database that unit tests share, and the steps that every kind of test takes on it.</summary>
internal sealed class ScratchDatabase
{
    public ScratchDatabase(ISession session, Feedback feedback)
    {
        Session = session;
        Reader = new(session, feedback);
        Writer = new(session, Reader.Views);
    }

    public ISession Session { get; }

    public UnitTestReader Reader { get; }

    public GivenRowWriter Writer { get; }

    /// <summary>Does the work in a transaction that is then rolled back, and returns its result.</summary>
    public T RolledBack<T>(Func<T> work)
        where T : class
    {
        T? result = null;
        try
        {
            Session.InTransaction(() =>
            {
                result = work();
                throw new RollBackException();
            });
        }
        catch (RollBackException)
        {
            // The work has run to its end, and its rows are gone again.
        }

        return result!;
    }

    public void Run(ObjectName procedure) => Session.Execute(new(procedure.ToString(), $"EXEC {procedure.Quoted};"));

    public List<TestRow> ReadRows(ObjectName name, List<Column> columns)
    {
        var list = string.Join(", ", columns.Select(column => ObjectName.Quote(column.Name)));
        using var reader = Session.Read(new(name.ToString(), $"SELECT {list} FROM {name.Quoted}"));
        var rows = new List<TestRow>();
        while (reader.Read())
        {
            var row = new TestRow();
            foreach (var (column, text) in columns.Zip(ValueText.Row(reader)))
            {
                row[column.Name] = text is null ? null : TestValues.Normalize(text, column.Type) ?? text;
            }

            rows.Add(row);
        }

        return rows;
    }

    /// <summary>A session rolls a transaction back only when its work throws.</summary>
    private sealed class RollBackException : Exception;
}
