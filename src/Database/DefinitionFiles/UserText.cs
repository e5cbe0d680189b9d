using System.Text;

namespace Warehouse.Database.DefinitionFiles;

/// <summary>
/// Reads a file that a user has saved: Unicode by its byte-order mark, else UTF-8, else Windows-1252, which is what
/// Excel's plain CSV and older editors write.
/// </summary>
internal static class UserText
{
    private static readonly Encoding StrictUtf8 = new UTF8Encoding(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: true
    );

    public static string Read(string path) => Decode(File.ReadAllBytes(path));

    public static string Decode(byte[] bytes)
    {
        try
        {
            using var reader = new StreamReader(new MemoryStream(bytes), StrictUtf8);
            return reader.ReadToEnd();
        }
        catch (DecoderFallbackException)
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
        }
    }
}
