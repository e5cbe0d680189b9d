using System.Reflection;

namespace Warehouse.Report.Writing;

/// <summary>The style and the scripts that every report holds.</summary>
internal static class Assets
{
    public static string Style => Read(typeof(Assets).Assembly, "report.css");

    /// <summary>plotly.js as Plotly.NET ships it, with its licence, and then the report's own.</summary>
    public static string[] Scripts()
    {
        var plotly = Assembly.Load("Plotly.NET");
        var library = Read(
            plotly,
            plotly.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal))
        );
        string[] own =
        [
            "data.js",
            "axes.js",
            "series.js",
            "forecast.js",
            "ranking.js",
            "heatmap.js",
            "map.js",
            "charts.js",
            "tables.js",
            "page.js",
        ];
        return [library, $"'use strict';\n{string.Concat(own.Select(name => Read(typeof(Assets).Assembly, name)))}"];
    }

    // A browser changes line ends before it hashes a script.
    private static string Read(Assembly assembly, string name)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }
}
