using System.Text.RegularExpressions;
using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Server.Data.Guard;

namespace Warehouse.Server.Data;

/// <summary>Decides whether T-SQL that came over the network may run. It may only read this warehouse.</summary>
internal static partial class ReadOnlyGuard
{
    /// <summary>Throws a <see cref="UsageException"/> unless every part of the script is known only to read.</summary>
    public static NamedObjects Check(string sql)
    {
        if (string.IsNullOrWhiteSpace(sql))
        {
            throw new UsageException("The query is empty. Give T-SQL, such as SELECT * FROM answers.loads.");
        }

        if (AmbiguousCharacter().IsMatch(sql))
        {
            throw new UsageException("The query has a NUL, or a carriage return with no line feed after it.");
        }

        try
        {
            var allowList = new AllowList();
            ScriptParser.Parse(sql).Accept(allowList);
            return allowList.Named;
        }
        catch (DialectException error)
        {
            throw new UsageException(error.Message);
        }
    }

    // Parsers disagree on whether these end a comment or a script, so a server might run what was not checked.
    [GeneratedRegex(@"\x00|\r(?!\n)")]
    private static partial Regex AmbiguousCharacter();
}
