using System.CommandLine;

namespace Warehouse.Cli.Commands;

/// <param name="Run">True where all went well.</param>
internal sealed record ToolCommand(Command Syntax, string Example, Func<Invocation, bool> Run);
