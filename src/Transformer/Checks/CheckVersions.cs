using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;

namespace Warehouse.Transformer.Checks;

/// <summary>Works out the version of each check and its data. A result is reused on the same version.</summary>
internal sealed class CheckVersions(ISession session, Definitions definitions)
{
    private readonly int today = DateOnly.FromDateTime(DateTime.UtcNow).DayNumber;
    private readonly ReadVersions reads = new(session, definitions);
    private readonly Dictionary<Check, List<ObjectName>> objectsByCheck = [];

    public string Deployment => reads.Deployment;

    /// <summary>For a check that reads the clock, the tool's records or anything else that is not tracked.</summary>
    private string OfEverythingToday =>
        field ??= DataVersion.Of(
            session,
            "SELECT CONCAT(source, ' ', most_days_old) FROM meta.freshness_rule",
            [$"{today}"]
        );

    /// <summary>
    /// A warning is kept for a day at most, since its cause may have been mended by hand. So is the result of a
    /// project's check, which may read more than its text shows.
    /// </summary>
    public string Of(Check check, bool warns)
    {
        // The built-in checks of a subject read the journal only for that subject's loads.
        var data = check.IsForEachSource ? null : reads.Of(ObjectsOf(check), keepsToItsSources: check.File.IsBuiltIn);
        var lastsOneDay = warns || !check.File.IsBuiltIn;
        return Hash(check, $"{data ?? OfEverythingToday} {(lastsOneDay ? today : null)}");
    }

    public string OfSource(Check check, string source)
    {
        var objects = ObjectsOf(check).ConvertAll(name => Check.NameFor(name, source));
        return Hash(check, reads.Of(objects, keepsToItsSources: true) ?? OfEverythingToday);
    }

    private static string Hash(Check check, string data) =>
        DefinitionFile.Hash($"{check.Name} {check.File.Checksum} {data}");

    /// <summary>Empty where they do not settle the check's result.</summary>
    private static List<ObjectName> ReadObjects(Check check)
    {
        if (ReadVersions.IsUnsteady(check.File.Text))
        {
            return [];
        }

        try
        {
            var outline = ScriptOutline.Of(check.File.Script);
            return [.. outline.Reads.Union(outline.Calls)];
        }
        catch (DialectException)
        {
            // Running the check reports the mistake.
            return [];
        }
    }

    private List<ObjectName> ObjectsOf(Check check)
    {
        if (!objectsByCheck.TryGetValue(check, out var objects))
        {
            objects = ReadObjects(check);
            objectsByCheck[check] = objects;
        }

        return objects;
    }
}
