namespace Warehouse.Loader.Scaffolding.Forecasting;

/// <summary>The arguments of `warehouse new` that make a subject a forecast of one or many series.</summary>
/// <param name="Horizon">How many steps ahead to forecast.</param>
/// <param name="Entity">The column that tells the series apart. Null for a single series.</param>
internal sealed record SeriesOptions(int Horizon, string? Entity = null)
{
    /// <summary>The columns whose values are known in advance. Each item is a name, or a comma list of names.</summary>
    public IReadOnlyList<string> Known { get; init; } = [];

    /// <summary>The name of the step. By default, it is found from the file's times.</summary>
    public string? Step { get; init; }
}
