using System.Collections;
using System.Data;
using System.Data.Common;
using Warehouse.Dialect;
using Warehouse.Dialect.Conversions;
using Warehouse.Dialect.Types;

namespace Warehouse.Database.Embedded.Interpreting;

/// <summary>
/// Reads the results of a script on the embedded engine, with the column names and .NET types that SqlClient would
/// give. Moving to the next result runs the script up to its next SELECT.
/// </summary>
internal sealed class ScriptReader : DbDataReader, IEnumerable<IDataRecord>
{
    private const int MaxDecimalScale = 28;

    private readonly IEnumerator<ResultSet> results;
    private readonly SessionState session;
    private ResultSet? current;
    private Column[] columns = [];
    private bool isClosed;
    private bool hasFailed;
    private bool isPastLastRow;

    public ScriptReader(IEnumerator<ResultSet> results, SessionState session)
    {
        this.results = results;
        this.session = session;
        session.RowsChanged = null;
        NextResult();
    }

    public override int FieldCount => columns.Length;

    public override bool HasRows => current?.Rows.HasRows ?? false;

    public override bool IsClosed => isClosed;

    public override int Depth => 0;

    public override int RecordsAffected => (int)Math.Min(session.RowsChanged ?? -1, int.MaxValue);

    public IReadOnlyList<Column> Columns => columns;

    private DbDataReader Rows => current!.Rows;

    public override object this[int ordinal] => GetValue(ordinal);

    public override object this[string name] => GetValue(GetOrdinal(name));

    public override bool Read()
    {
        try
        {
            isPastLastRow = isPastLastRow || current is null || !current.Read();
            return !isPastLastRow;
        }
        catch (DialectException error) when (session.OpenTryBlocks > 0)
        {
            // The rows end here, and the script decides whether a CATCH receives the error.
            session.ErrorInRows = error;
            isPastLastRow = true;
            return false;
        }
        catch
        {
            hasFailed = true;
            throw;
        }
    }

    /// <summary>Reads to the end of the current result, so that any error in it is raised.</summary>
    public void SkipRows()
    {
        while (Read()) { }
    }

    public override bool NextResult()
    {
        if (session.OpenTryBlocks > 0)
        {
            SkipRows();
        }

        current?.Dispose();

        // If the next statement throws, the disposed result must not stay current.
        current = null;
        current = results.MoveNext() ? results.Current : null;
        columns = current?.Columns ?? [];
        isPastLastRow = false;
        return current is not null;
    }

    /// <summary>Runs the rest of the script, as SQL Server would have.</summary>
    public override void Close()
    {
        isClosed = true;
        using (results)
        {
            try
            {
                while (!hasFailed && NextResult())
                {
                    SkipRows();
                }
            }
            finally
            {
                current?.Dispose();
            }
        }
    }

    public override string GetName(int ordinal) => columns[ordinal].Name;

    public override int GetOrdinal(string name) => OrdinalOf(name, columns);

    public static int OrdinalOf(string name, Column[] columns)
    {
        var ordinal = Array.FindIndex(columns, column => column.Name.Is(name));
        return ordinal >= 0
            ? ordinal
            : throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such column.");
    }

    public override string GetDataTypeName(int ordinal) => columns[ordinal].Type.BareName();

    public override Type GetFieldType(int ordinal) => FieldTypeOf(columns[ordinal].Type);

    public static Type FieldTypeOf(SqlType type) =>
        type.Kind switch
        {
            SqlKind.Bit => typeof(bool),
            SqlKind.TinyInt => typeof(byte),
            SqlKind.SmallInt => typeof(short),
            SqlKind.Int => typeof(int),
            SqlKind.BigInt => typeof(long),
            SqlKind.Decimal or SqlKind.SmallMoney or SqlKind.Money => typeof(decimal),
            SqlKind.Real => typeof(float),
            SqlKind.Float => typeof(double),
            SqlKind.Date or SqlKind.SmallDateTime or SqlKind.DateTime or SqlKind.DateTime2 => typeof(DateTime),
            SqlKind.DateTimeOffset => typeof(DateTimeOffset),
            SqlKind.UniqueIdentifier => typeof(Guid),
            SqlKind.Time => typeof(TimeSpan),
            SqlKind.VarBinary => typeof(byte[]),
            _ => typeof(string),
        };

    public override object GetValue(int ordinal) =>
        IsDBNull(ordinal)
            ? DBNull.Value
            : columns[ordinal].Type.Kind switch
            {
                SqlKind.Bit => GetBoolean(ordinal),
                SqlKind.TinyInt => GetByte(ordinal),
                SqlKind.SmallInt => GetInt16(ordinal),
                SqlKind.Int => GetInt32(ordinal),
                SqlKind.BigInt => GetInt64(ordinal),
                SqlKind.Decimal or SqlKind.SmallMoney or SqlKind.Money => GetDecimal(ordinal),
                SqlKind.Real => GetFloat(ordinal),
                SqlKind.Float => GetDouble(ordinal),
                SqlKind.Date or SqlKind.SmallDateTime or SqlKind.DateTime or SqlKind.DateTime2 => GetDateTime(ordinal),
                SqlKind.DateTimeOffset => TimeWithOffset(ordinal),
                SqlKind.UniqueIdentifier => GetGuid(ordinal),
                SqlKind.Time => Rows.GetFieldValue<TimeOnly>(ordinal).ToTimeSpan(),
                SqlKind.VarBinary => Bytes(ordinal),
                _ => (object)GetString(ordinal),
            };

    public override int GetValues(object[] values)
    {
        var count = Math.Min(values.Length, FieldCount);
        for (var i = 0; i < count; i++)
        {
            values[i] = GetValue(i);
        }

        return count;
    }

    public override bool IsDBNull(int ordinal) => Rows.IsDBNull(ordinal);

    public override bool GetBoolean(int ordinal) => Rows.GetBoolean(ordinal);

    public override byte GetByte(int ordinal) => Rows.GetByte(ordinal);

    public override short GetInt16(int ordinal) => Rows.GetInt16(ordinal);

    public override int GetInt32(int ordinal) => Rows.GetInt32(ordinal);

    public override long GetInt64(int ordinal) => Rows.GetInt64(ordinal);

    // DuckDB overflows to infinity where SQL Server raises an error.
    public override float GetFloat(int ordinal)
    {
        var value = Rows.GetFloat(ordinal);
        return float.IsFinite(value) ? value : throw Overflow("real");
    }

    public override double GetDouble(int ordinal)
    {
        var value = Rows.GetDouble(ordinal);
        return double.IsFinite(value) ? value : throw Overflow("float");
    }

    public override decimal GetDecimal(int ordinal)
    {
        try
        {
            // Adding a zero of the column's scale restores the trailing zeros.
            var scale = (byte)Math.Min(columns[ordinal].Type.Scale, MaxDecimalScale);
            return Rows.GetDecimal(ordinal) + new decimal(0, 0, 0, isNegative: false, scale);
        }
        catch (OverflowException)
        {
            throw Overflow("a .NET decimal, which holds 28 digits");
        }
    }

    public override DateTime GetDateTime(int ordinal) => Rows.GetDateTime(ordinal);

    public override string GetString(int ordinal) => Rows.GetString(ordinal);

    public override char GetChar(int ordinal) => GetString(ordinal)[0];

    public override Guid GetGuid(int ordinal) => Rows.GetGuid(ordinal);

    public override long GetBytes(int ordinal, long dataOffset, byte[]? buffer, int bufferOffset, int length) =>
        Copy(Bytes(ordinal), dataOffset, buffer, bufferOffset, length);

    public override long GetChars(int ordinal, long dataOffset, char[]? buffer, int bufferOffset, int length) =>
        Copy(GetString(ordinal).ToCharArray(), dataOffset, buffer, bufferOffset, length);

    public override IEnumerator GetEnumerator() => new DbEnumerator(this);

    IEnumerator<IDataRecord> IEnumerable<IDataRecord>.GetEnumerator()
    {
        while (Read())
        {
            yield return this;
        }
    }

    /// <summary>As <see cref="GetBytes"/> requires, returns the whole length if there is no buffer.</summary>
    public static int Copy<T>(T[] all, long offset, T[]? buffer, int bufferOffset, int length)
    {
        if (buffer is null)
        {
            return all.Length;
        }

        var rest = all.AsSpan((int)Math.Min(offset, all.Length));
        var part = rest[..Math.Min(length, rest.Length)];
        part.CopyTo(buffer.AsSpan(bufferOffset));
        return part.Length;
    }

    private Exception Overflow(string type) =>
        current!.Fault($"Arithmetic overflow error converting expression to {type}.");

    private DateTimeOffset TimeWithOffset(int ordinal)
    {
        var fields = (Dictionary<string, object>)Rows.GetValue(ordinal);
        var utc = (DateTime)fields[OffsetConversion.UtcField];
        var minutes = (short)fields[OffsetConversion.MinutesField];
        return new DateTimeOffset(utc.Ticks, TimeSpan.Zero).ToOffset(TimeSpan.FromMinutes(minutes));
    }

    private byte[] Bytes(int ordinal)
    {
        using var stream = Rows.GetStream(ordinal);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
