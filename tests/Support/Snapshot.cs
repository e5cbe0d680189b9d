namespace Warehouse.Support;

/// <summary>A file of the checkout that is made from the code.</summary>
internal static class Snapshot
{
    public static bool IsUpdating => Environment.GetEnvironmentVariable("WAREHOUSE_UPDATE_SNAPSHOTS") == "1";

    public static void AssertCurrent(string relativePath, string text)
    {
        var path = Path.Combine(SharedData.Checkout, relativePath);
        if (IsUpdating)
        {
            File.WriteAllText(path, text);
        }

        Assert.True(File.ReadAllText(path).ReplaceLineEndings("\n") == text, $"{relativePath} is behind. Run this test with WAREHOUSE_UPDATE_SNAPSHOTS=1.");
    }
}
