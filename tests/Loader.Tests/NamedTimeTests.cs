using System.Globalization;
using Warehouse.Loader.Inputs;

namespace Warehouse.Loader.Tests;

public sealed class NamedTimeTests
{
    [Theory]
    [InlineData("/in/t_2024-03-08.csv", "2024-03-08 00:00:00")]
    [InlineData("/in/t20240308.csv", "2024-03-08 00:00:00")]
    [InlineData("/in/t_20240308_1030.csv", "2024-03-08 10:30:00")]
    [InlineData("/in/t_20240308103005.csv", "2024-03-08 10:30:05")]
    [InlineData("/in/t_2024-03-08T10-30-05Z.csv", "2024-03-08 10:30:05")]
    [InlineData("/in/t_2024-03-01_2024-03-07.csv", "2024-03-07 00:00:00")]
    [InlineData("/in/t_2024-3-8.csv", "2024-03-08 00:00:00")]
    [InlineData("/in/t 08.03.2024.csv", "2024-03-08 00:00:00")]
    [InlineData("/in/t 8 March 2024.csv", "2024-03-08 00:00:00")]
    [InlineData("/in/t Mar 8, 2024.csv", "2024-03-08 00:00:00")]
    [InlineData("/2020-01-01/t_2024_03.csv", "2024-03-01 00:00:00")]
    [InlineData("/in/t_2024-W10.csv", "2024-03-04 00:00:00")]
    [InlineData("/in/t_2024Q2.csv", "2024-04-01 00:00:00")]
    [InlineData("/in/t_03-08-2024.csv", "2024-01-01 00:00:00")]
    [InlineData("/in/2024-03-08/t.csv", "2024-03-08 00:00:00")]
    [InlineData("/in/2024/03/08/t.csv", "2024-03-08 00:00:00")]
    [InlineData("/2024-03-08/in/t_20241340.csv", "")]
    public void Of_AName_GivesItsTime(string path, string expected) =>
        Assert.Equal(
            expected,
            NamedTime.Of([Path.GetFileName(path)], path)?.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
                ?? ""
        );
}
