using System.Reflection;

namespace Warehouse.Cli.Tests;

public sealed class ReferenceTests
{
    /// <summary>From the bottom up. The stages share a layer, and so cannot call each other.</summary>
    private static readonly string[][] Layers =
    [
        ["Dialect"],
        ["Database"],
        ["Storage"],
        ["Fetcher", "Loader", "Transformer", "Trainer", "Report", "Exporter", "Samples"],
        ["Pipeline"],
        ["Server"],
        ["Cli"],
    ];

    private static readonly string[] Projects =
    [
        .. Directory.GetDirectories(Path.Combine(SharedData.Checkout, "src")).Select(Path.GetFileName),
    ];

    [Fact]
    public void References_OfEveryProject_PointOnlyDown()
    {
        static int LayerOf(string project) => Array.FindIndex(Layers, layer => layer.Contains(project));

        Assert.Equal(Layers.SelectMany(layer => layer).Order(), Projects.Order());
        Assert.All(Projects, project =>
            Assert.DoesNotContain(
                AssemblyOf(project).GetReferencedAssemblies().Select(reference => reference.Name.Split('.')),
                name => name is ["Warehouse", var other] && LayerOf(other) >= LayerOf(project)
            )
        );
    }

    [Fact]
    public void Types_OfEveryProject_AreInternal() =>
        Assert.All(Projects, project => Assert.Empty(AssemblyOf(project).ExportedTypes));

    private static Assembly AssemblyOf(string project) =>
        Assembly.Load(project == "Cli" ? "warehouse" : $"Warehouse.{project}");
}
