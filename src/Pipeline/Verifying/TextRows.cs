using System.Data.Common;
using Warehouse.Database;
using Warehouse.Dialect;

namespace Warehouse.Pipeline.Verifying;

/// <summary>A script's result as text that is the same on every engine: its rows, or the message of its failure.</summary>
/// <param name="Rows">Each is its values between bars.</param>
internal sealed record TextRows(IReadOnlyList<string> Rows, string? Failure)
{
    public static TextRows Of(ISession session, string script)
    {
        var rows = new List<string>();
        try
        {
            using var reader = session.Read(script);
            while (reader.Read())
            {
                rows.Add(string.Join('|', ValueText.Row(reader).Select(value => value ?? "NULL")));
            }

            // A later statement's error shows only when its result is reached.
            while (reader.NextResult()) { }

            return new(rows, Failure: null);
        }
        catch (Exception error) when (error is DialectException or WarehouseException or DbException)
        {
            return new([], error.Message);
        }
        catch (ArgumentOutOfRangeException)
        {
            // SqlClient throws this when the bytes that a server sends are not what it expects.
            return new([], $"the client could not read what the server sent after row {rows.Count}.");
        }
    }
}
