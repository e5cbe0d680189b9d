using Warehouse.Loader.Scaffolding;

namespace Warehouse.Loader.Tests;

public sealed class NestedSampleTests : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Fact]
    public void Source_FromNestedJson_NamesTheLargestArrayAndItsUnixTimes()
    {
        File.WriteAllText(
            path,
            """
            {"links": [{"a": 1, "b": 2, "c": 3, "d": 4}], "data": {"orders": [
              {"id": 1710282231, "sold_at": 0, "wait_time": 5},
              {"id": 1710282232, "sold_at": 1710282230, "wait_time": 7}]}}
            """
        );
        var sample = Sample.Read(path, CancellationToken.None);

        var subject = Subject.Of(sample, new("orders", path, "project"));

        Assert.Equal(
            ["id bigint", "sold_at datetime2(3)", "wait_time bigint"],
            subject.Columns.Select(column => $"{column.Name} {column.Type}")
        );
        var source = SubjectJson.Source(subject).Text;
        Assert.Contains("\"rows_at\": \"data.orders\"", source, StringComparison.Ordinal);
        Assert.Contains("{ \"name\": \"sold_at\", \"is_unix_time\": true }", source, StringComparison.Ordinal);
    }
}
