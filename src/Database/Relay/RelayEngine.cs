using System.Data.Common;
using Warehouse.Database.Bulk;
using Warehouse.Dialect;

namespace Warehouse.Database.Relay;

/// <summary>
/// Reads an embedded file through the server that holds it. Only SQL and rows travel, so whatever a command writes,
/// it writes with its own rights. The server keeps nothing between two calls of a session.
/// </summary>
internal sealed class RelayEngine(string path, ServerNote server, CancellationToken cancellation) : IEngine
{
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
    {
        BaseAddress = server.Url,
        Timeout = Timeout.InfiniteTimeSpan,
        DefaultRequestHeaders = { Authorization = new("Bearer", server.Key) },
    };

    public string Description => path;

    public bool Exists => true;

    public ISession Connect(bool isCancellable = true) => new Session(this);

    public IReadOnlyList<SqlScript> Adapt(IReadOnlyList<SqlScript> scripts) => scripts;

    public void Dispose() => client.Dispose();

    private RelayReader Ask(string route, Action<BinaryWriter> writeRequest)
    {
        using var body = new MemoryStream();
        using var writer = RelayFormat.WriterOn(body);
        writeRequest(writer);
        using var request = new HttpRequestMessage(HttpMethod.Post, route);
        request.Content = new ByteArrayContent(body.ToArray());
        try
        {
            var response = client.Send(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            return new RelayReader(response.EnsureSuccessStatusCode(), cancellation);
        }
        catch (HttpRequestException error)
        {
            throw new WarehouseException(
                $"{path} is held by {server}, which did not answer: {error.Message} "
                    + "If it is of another release than this command, restart it."
            );
        }
    }

    private ServedFileException OnlyReads() => new(path, server);

    private sealed class Session(RelayEngine engine) : ISession
    {
        public DbDataReader Read(SqlScript script, object? parameters = null) =>
            engine.Ask(RelayFormat.ReadPath, request => request.WriteScript(script, parameters));

        public IReadOnlyList<Column>? Describe(ObjectName name)
        {
            using var answer = engine.Ask(RelayFormat.DescribePath, request =>
            {
                request.Write(name.Schema);
                request.Write(name.Name);
            });
            return answer.FieldCount == 0 ? null : answer.Columns;
        }

        public void Execute(SqlScript script, object? parameters = null) => throw engine.OnlyReads();

        public void BulkWrite(ObjectName table, IReadOnlyList<Column> columns, IEnumerable<RowBatch> batches) =>
            throw engine.OnlyReads();

        public void InTransaction(Action work) => throw engine.OnlyReads();

        public void Dispose() { }
    }
}
