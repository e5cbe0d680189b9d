using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Warehouse.Cli;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

// The first signal cancels and rolls back. A second ends the process at once, which is also safe.
using var stop = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

using var output = new StreamWriter(Console.OpenStandardOutput(), Console.OutputEncoding);
return WarehouseTool.Run(args, new(output, Console.Error, IsTerminal: !Console.IsErrorRedirected), stop.Token);

void Stop(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}
