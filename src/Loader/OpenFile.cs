using Warehouse.Loader.Formats;
using Warehouse.Loader.Inputs;
using Warehouse.Loader.Sources;

namespace Warehouse.Loader;

/// <summary>A file read as far as its header, whose source is known.</summary>
internal sealed class OpenFile : IDisposable
{
    public OpenFile(InputFile input, SourceCatalog catalog, CancellationToken cancellation)
    {
        Input = input;
        Content = new(input, cancellation);
        try
        {
            var peeked = new PeekedStream(Content);
            HeadHash = Content.Hash;
            Records = FileFormats.Open(input, peeked, catalog.Score, cancellation, catalog.Screen);
            Binding = catalog.Choose(Records.Header, Records is CsvRecords { HasReachedLineLimit: true }, input.Origin);
            if (Binding.Derived.Count > 0)
            {
                Records = new DerivedRecords(Records, Binding);
            }

            Edition = Edition.Of(input, Binding);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public InputFile Input { get; }

    public ContentStream Content { get; }

    /// <summary>The hash of the first MiB. Files that differ here need not be read through to be told apart.</summary>
    public string HeadHash { get; }

    public IRecordReader Records { get; }

    public Binding Binding { get; }

    public Edition Edition { get; }

    public void Dispose()
    {
        Records?.Dispose();
        Content.Dispose();
    }
}
