namespace Warehouse.Database.Relay;

/// <summary>A server holds the embedded file. It will not let go by itself, so there is no use in waiting.</summary>
internal sealed class ServedFileException(string path, ServerNote server)
    : WarehouseException(
        $"{path} is held by {server}. Stop it to run this command. "
            + "`status`, `export` and a `query` that only reads work while it runs."
    )
{
    public ServerNote Server => server;
}
