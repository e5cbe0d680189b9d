using System.Text;
using System.Text.Json;

namespace Warehouse.Loader.Formats.Nested;

/// <summary>Where one value lies in a JSON document, with its quotes or brackets. The default is null.</summary>
internal readonly record struct JsonValue(int Start, int Length)
{
    /// <summary>Reads past the value that the reader is on. A list by language stands for one of its texts.</summary>
    public static JsonValue Read(ref Utf8JsonReader reader)
    {
        if (reader.TokenType == JsonTokenType.Null)
        {
            return default;
        }

        if (reader.TokenType == JsonTokenType.StartArray && TryReadTranslated(ref reader, out var text))
        {
            return text;
        }

        return ReadWhole(ref reader);
    }

    public static JsonValue ReadWhole(ref Utf8JsonReader reader)
    {
        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        return new(start, (int)reader.BytesConsumed - start);
    }

    /// <summary>
    /// Reads a list such as <c>[{"language": "en", "text": "Pier"}]</c> as its English text, or else its first. An
    /// empty list is null. At any other list, the reader stays where it is.
    /// </summary>
    public static bool TryReadTranslated(ref Utf8JsonReader reader, out JsonValue text)
    {
        text = default;
        var ahead = reader;
        var hasEnglish = false;
        for (ahead.Read(); ahead.TokenType != JsonTokenType.EndArray; ahead.Read())
        {
            if (ReadTranslation(ref ahead) is not { } translation)
            {
                return false;
            }

            if (text == default || (translation.IsEnglish && !hasEnglish))
            {
                text = translation.Text;
                hasEnglish = translation.IsEnglish;
            }
        }

        reader = ahead;
        return true;
    }

    /// <summary>A string without its quotes and escapes, and anything else as it is written.</summary>
    public ReadOnlySpan<byte> TextIn(ReadOnlySpan<byte> document)
    {
        var written = document.Slice(Start, Length);
        if (written is not [(byte)'"', .. var text, _])
        {
            return written;
        }

        return text.Contains((byte)'\\') ? Unescape(written) : text;
    }

    private static Translation? ReadTranslation(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            return null;
        }

        string? language = null;
        JsonValue? text = null;
        for (reader.Read(); reader.TokenType == JsonTokenType.PropertyName; reader.Read())
        {
            var isLanguage = reader.ValueTextEquals("language"u8);
            var isText = reader.ValueTextEquals("text"u8);
            reader.Read();
            if (reader.TokenType != JsonTokenType.String || !(isLanguage || isText))
            {
                return null;
            }

            if (isLanguage)
            {
                language = TextEncodings.Decode(reader.ValueSpan).ToLowerInvariant();
            }
            else
            {
                text = ReadWhole(ref reader);
            }
        }

        var isEnglish = language is "en" or ['e', 'n', '-' or '_', ..];
        return language is null || text is null ? null : new(text.Value, isEnglish);
    }

    private static byte[] Unescape(ReadOnlySpan<byte> quoted)
    {
        try
        {
            var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(TextEncodings.Decode(quoted)));
            reader.Read();
            return Encoding.UTF8.GetBytes(reader.GetString()!);
        }
        catch (InvalidOperationException error)
        {
            throw new InvalidDataException("a JSON string is not Unicode", error);
        }
    }

    private sealed record Translation(JsonValue Text, bool IsEnglish);
}
