using System.Reflection;

namespace Warehouse.Report.Writing;

/// <summary>The style and the scripts of the front end, which are the files of the folder Assets.</summary>
internal static class Assets
{
    private const string Folder = "Assets/";

    /// <summary>The style sheets, in the order of their names.</summary>
    public static string Style =>
        string.Concat(Paths().Where(path => path.EndsWith(".css", StringComparison.Ordinal)).Select(Read));

    /// <summary>plotly.js as Plotly.NET ships it, with its licence.</summary>
    public static string Plotly()
    {
        var plotly = Assembly.Load("Plotly.NET");
        var names = plotly.GetManifestResourceNames();
        return Read(plotly, names.Single(name => name.EndsWith(".min.js", StringComparison.Ordinal)));
    }

    /// <summary>A module and all that it imports, as one script.</summary>
    public static string Script(string entry) => new ScriptBundle(Read).Of(entry);

    private static IEnumerable<string> Paths() =>
        typeof(Assets)
            .Assembly.GetManifestResourceNames()
            .Select(name => name[Folder.Length..])
            .Order(StringComparer.Ordinal);

    private static string Read(string path) => Read(typeof(Assets).Assembly, Folder + path);

    // A browser changes line ends before it hashes a script.
    private static string Read(Assembly assembly, string name)
    {
        using var reader = new StreamReader(
            assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name)
        );
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }
}
