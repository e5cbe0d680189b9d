using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Warehouse.Cli;
using Warehouse.Cli.Printing;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

// The first signal cancels and rolls back. A second ends the process at once, which is also safe.
using var stop = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

// SIGXFSZ would end the process at the file size limit. Without it the write fails, and the command clears up.
const PosixSignal FileSizeSignal = (PosixSignal)25;
var fileSizeLimit = OperatingSystem.IsWindows()
    ? null
    : PosixSignalRegistration.Create(FileSizeSignal, signal => signal.Cancel = true);

// The signal is handled on another thread, perhaps after the command has ended, so this is never disposed.
GCHandle.Alloc(fileSizeLimit);

using var output = new StreamWriter(StandardStream.Output(), Console.OutputEncoding);
using var error = new StreamWriter(StandardStream.Error(), Console.OutputEncoding) { AutoFlush = true };
var streams = new Streams(output, TextWriter.Synchronized(error), IsTerminal: !Console.IsErrorRedirected);
return WarehouseTool.Run(args, streams, stop.Token);

void Stop(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}

/// <summary>Declared here, because ASP.NET Core's source generator would make it public.</summary>
internal sealed partial class Program;
