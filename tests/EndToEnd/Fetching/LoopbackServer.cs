using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Web;

namespace Warehouse.EndToEnd.Fetching;

internal sealed record Request(Uri Address, IReadOnlyDictionary<string, string> Headers)
{
    public string Body { get; init; }

    public string Path => Uri.UnescapeDataString(Address.AbsolutePath);

    public string Query(string key) => HttpUtility.ParseQueryString(Address.Query)[key];

    public string Header(string name) => Headers.GetValueOrDefault(name);
}

internal sealed record Reply(int Status, byte[] Body, params string[] Headers)
{
    /// <summary>The connection closes after this many bytes of the body.</summary>
    public int? CutAt { get; init; }

    /// <summary>The connection stays open instead, until the client gives up.</summary>
    public bool Stalls { get; init; }

    public static Reply Of(int status, string text, params string[] headers) =>
        new(status, Encoding.UTF8.GetBytes(text), headers);
}

/// <summary>HTTP on a bare socket, so that a reply can break off at any byte.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly Func<Request, Reply> answer;
    private readonly Task serving;

    public LoopbackServer(Func<Request, Reply> answer)
    {
        this.answer = answer;
        listener.Start();
        Url = $"http://{listener.LocalEndpoint}";
        serving = Task.Factory.StartNew(Serve, TaskCreationOptions.LongRunning);
    }

    public string Url { get; }

    public ConcurrentQueue<Request> Requests { get; } = [];

    public void Dispose()
    {
        listener.Dispose();
        serving.GetAwaiter().GetResult();
    }

    private void Serve()
    {
        while (Accept() is { } client)
        {
            using (client)
            {
                try
                {
                    Answer(client.GetStream());
                }
                catch (IOException)
                {
                    // The client has hung up.
                }
            }
        }
    }

    private TcpClient Accept()
    {
        try
        {
            return listener.AcceptTcpClient();
        }
        catch (Exception error) when (error is SocketException or InvalidOperationException)
        {
            return null;
        }
    }

    private void Answer(NetworkStream stream)
    {
        using var reader = new StreamReader(stream);
        var target = (reader.ReadLine() ?? throw new EndOfStreamException()).Split(' ')[1];
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        while (reader.ReadLine()?.Split(": ", 2) is [var name, var value])
        {
            headers[name] = value;
        }

        // The bodies that tests receive are ASCII, so a byte is a character.
        var body = new char[int.Parse(headers.GetValueOrDefault("Content-Length", "0"), CultureInfo.InvariantCulture)];
        if (body.Length > 0)
        {
            reader.ReadBlock(body);
        }

        var request = new Request(new(Url + target), headers) { Body = new(body) };
        Requests.Enqueue(request);
        var reply = answer(request);
        string[] head =
        [
            $"HTTP/1.1 {reply.Status} Status",
            "Connection: close",
            $"Content-Length: {reply.Body.Length}",
            .. reply.Headers,
            "",
            "",
        ];
        stream.Write([
            .. Encoding.ASCII.GetBytes(string.Join("\r\n", head)),
            .. reply.Body.AsSpan(0, reply.CutAt ?? reply.Body.Length),
        ]);
        if (reply.Stalls)
        {
            reader.Read();
        }
    }
}
