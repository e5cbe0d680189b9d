namespace Warehouse.EndToEnd.ForHire;

internal static class ForHireChecks
{
    private const string Folder = "for-hire/";

    /// <summary>Runs the checks, and names those of this subject that found rows.</summary>
    public static string[] FailedForHireChecks(this TestWarehouse warehouse) =>
        [
            .. warehouse
                .Check()
                .Where(check =>
                    (check.Blocks || check.Warns) && check.Name.StartsWith(Folder, StringComparison.Ordinal)
                )
                .Select(check => check.Name[Folder.Length..])
                .Order(StringComparer.Ordinal),
        ];
}
