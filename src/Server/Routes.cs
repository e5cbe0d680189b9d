using Microsoft.AspNetCore.Builder;
using Warehouse.Server.Data;
using Warehouse.Server.Operations;
using Warehouse.Server.Pages;

namespace Warehouse.Server;

/// <summary>Everything that the server answers, a line for each area.</summary>
internal static class Routes
{
    public static void Map(WebApplication app, ServerContext context)
    {
        DataRoutes.Map(app, context);
        OperationRoutes.Map(app, context);
        PageRoutes.Map(app, context);
    }
}
