using System.Collections;
using System.Data;
using System.Data.Common;
using Warehouse.Database.Embedded.Interpreting;
using Warehouse.Dialect;
using Warehouse.Dialect.Types;

namespace Warehouse.Database.Relay;

/// <summary>Reads the results that the server streams, as <see cref="ScriptReader"/> gave them there.</summary>
internal sealed class RelayReader : DbDataReader, IEnumerable<IDataRecord>
{
    private readonly HttpResponseMessage response;
    private readonly BinaryReader input;
    private readonly CancellationToken cancellation;
    private readonly CancellationTokenRegistration interrupt;
    private Column[] columns = [];
    private object[] row = [];
    private bool isClosed;

    // The frame whose first byte has been read, and whose content has not.
    private RelayFrame? next = RelayFrame.EndOfRows;

    public RelayReader(HttpResponseMessage response, CancellationToken cancellation)
    {
        this.response = response;
        this.cancellation = cancellation;
        input = new BinaryReader(new BufferedStream(response.Content.ReadAsStream(cancellation)));
        interrupt = cancellation.Register(response.Dispose);
        try
        {
            NextResult();
        }
        catch
        {
            Close();
            throw;
        }
    }

    public IReadOnlyList<Column> Columns => columns;

    public override int FieldCount => columns.Length;

    public override bool HasRows => Receive(Peek) == RelayFrame.Row;

    public override bool IsClosed => isClosed;

    public override int Depth => 0;

    public override int RecordsAffected => -1;

    public override object this[int ordinal] => row[ordinal];

    public override object this[string name] => row[GetOrdinal(name)];

    public override bool Read() => Receive(TakeRow);

    public override bool NextResult() => Receive(TakeColumns);

    /// <summary>Closing the connection is what stops the query on the server.</summary>
    public override void Close()
    {
        isClosed = true;
        interrupt.Dispose();
        input.Dispose();
        response.Dispose();
    }

    public override string GetName(int ordinal) => columns[ordinal].Name;

    public override int GetOrdinal(string name) => ScriptReader.OrdinalOf(name, columns);

    public override string GetDataTypeName(int ordinal) => columns[ordinal].Type.BareName();

    public override Type GetFieldType(int ordinal) => ScriptReader.FieldTypeOf(columns[ordinal].Type);

    public override object GetValue(int ordinal) => row[ordinal];

    public override int GetValues(object[] values)
    {
        var count = Math.Min(values.Length, row.Length);
        Array.Copy(row, values, count);
        return count;
    }

    public override bool IsDBNull(int ordinal) => row[ordinal] is DBNull;

    public override bool GetBoolean(int ordinal) => (bool)row[ordinal];

    public override byte GetByte(int ordinal) => (byte)row[ordinal];

    public override short GetInt16(int ordinal) => (short)row[ordinal];

    public override int GetInt32(int ordinal) => (int)row[ordinal];

    public override long GetInt64(int ordinal) => (long)row[ordinal];

    public override float GetFloat(int ordinal) => (float)row[ordinal];

    public override double GetDouble(int ordinal) => (double)row[ordinal];

    public override decimal GetDecimal(int ordinal) => (decimal)row[ordinal];

    public override DateTime GetDateTime(int ordinal) => (DateTime)row[ordinal];

    public override string GetString(int ordinal) => (string)row[ordinal];

    public override char GetChar(int ordinal) => GetString(ordinal)[0];

    public override Guid GetGuid(int ordinal) => (Guid)row[ordinal];

    public override long GetBytes(int ordinal, long dataOffset, byte[]? buffer, int bufferOffset, int length) =>
        ScriptReader.Copy((byte[])row[ordinal], dataOffset, buffer, bufferOffset, length);

    public override long GetChars(int ordinal, long dataOffset, char[]? buffer, int bufferOffset, int length) =>
        ScriptReader.Copy(GetString(ordinal).ToCharArray(), dataOffset, buffer, bufferOffset, length);

    public override IEnumerator GetEnumerator() => new DbEnumerator(this);

    IEnumerator<IDataRecord> IEnumerable<IDataRecord>.GetEnumerator()
    {
        while (Read())
        {
            yield return this;
        }
    }

    private RelayFrame Peek() => next ??= input.ReadFrame();

    private bool TakeRow()
    {
        if (Peek() != RelayFrame.Row)
        {
            return false;
        }

        next = null;
        for (var i = 0; i < row.Length; i++)
        {
            row[i] = input.ReadValue();
        }

        return true;
    }

    private bool TakeColumns()
    {
        while (TakeRow()) { }

        if (next == RelayFrame.EndOfRows)
        {
            next = null;
        }

        if (Peek() == RelayFrame.End)
        {
            columns = [];
            return false;
        }

        next = null;
        columns = input.ReadColumns();
        row = new object[columns.Length];
        return true;
    }

    /// <summary>An answer that breaks off before its end must never pass for a shorter result.</summary>
    private T Receive<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new WarehouseException(
                "`warehouse serve` stopped before it had sent all of the rows. Run the command again.",
                error
            );
        }
    }
}
