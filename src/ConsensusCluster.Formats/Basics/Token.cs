using System.Text;
using System.Text.Unicode;

namespace ConsensusCluster.Formats;

/// <summary>Small questions about a piece of a line.</summary>
internal static class Token
{
    public static bool IsBlank(byte letter) => letter is (byte)' ' or (byte)'\t';

    public static bool IsComment(ReadOnlySpan<byte> trimmedLine) => trimmedLine is [(byte)'#' or (byte)'%', ..];

    /// <summary>Removes spaces, tabs and no-break spaces (C2 A0) from both ends.</summary>
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text)
    {
        while (!text.IsEmpty && (IsBlank(text[0]) || text is [0xC2, 0xA0, ..]))
        {
            text = text[(IsBlank(text[0]) ? 1 : 2)..];
        }

        while (!text.IsEmpty && (IsBlank(text[^1]) || text is [.., 0xC2, 0xA0]))
        {
            text = text[..^(IsBlank(text[^1]) ? 1 : 2)];
        }

        return text;
    }

    /// <summary>Cuts the next word, up to a space or tab, off the text. It is empty at the end.</summary>
    public static ReadOnlySpan<byte> NextWord(scoped ref ReadOnlySpan<byte> text)
    {
        int start = 0;
        while (start < text.Length && IsBlank(text[start]))
        {
            start++;
        }

        int end = start;
        while (end < text.Length && !IsBlank(text[end]))
        {
            end++;
        }

        ReadOnlySpan<byte> word = text[start..end];
        text = text[end..];
        return word;
    }

    /// <summary>The text from its first line that is neither blank nor a comment.</summary>
    public static ReadOnlySpan<byte> FirstContent(ReadOnlySpan<byte> text)
    {
        while (IsComment(text = text.TrimStart(" \t\n"u8)))
        {
            text = text.IndexOf((byte)'\n') is >= 0 and int end ? text[end..] : [];
        }

        return text;
    }

    /// <summary>Whether a text opens as a JSON object or list does, or one that Python printed.</summary>
    public static bool LooksLikeJson(ReadOnlySpan<byte> head)
    {
        head = head.TrimStart(" \t\n"u8);
        ReadOnlySpan<byte> inside = head.IsEmpty ? [] : head[1..].TrimStart(" \t\n"u8);
        ReadOnlySpan<byte> afterNumber = inside.TrimStart("-0123456789."u8);
        bool startsNumber = afterNumber.Length < inside.Length && afterNumber is [(byte)',' or (byte)':', ..];
        return head is [(byte)'{' or (byte)'[', ..]
            && (startsNumber || inside is [(byte)'"' or (byte)'\'' or (byte)'{' or (byte)'[' or (byte)'(', ..]);
    }

    public static bool StartsWith(ReadOnlySpan<byte> text, string anyCase) =>
        text.Length >= anyCase.Length && Ascii.EqualsIgnoreCase(text[..anyCase.Length], anyCase);

    /// <summary>Reads UTF-8, or Windows-1252 where the bytes are not valid UTF-8.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        Utf8.IsValid(text) ? Encoding.UTF8.GetString(text) : DecodeLegacy(text);

    public static ReadOnlySpan<byte> AsUtf8(ReadOnlySpan<byte> text) =>
        Utf8.IsValid(text) ? text : Encode(DecodeLegacy(text));

    public static byte[] Encode(string text) => Encoding.UTF8.GetBytes(text);

    private static string DecodeLegacy(ReadOnlySpan<byte> text) =>
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(text);
}
