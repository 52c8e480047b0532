using System.Globalization;
using System.Text;

namespace ConsensusCluster.Formats;

/// <summary>
/// Turns ids or labels into ints. A whole number that fits is its own code, so numeric files need no table.
/// Any other text gets a negative code.
/// </summary>
internal sealed class IdCodes
{
    /// <summary>The code of text that was never added.</summary>
    public const int Unknown = int.MinValue;

    /// <summary>Room for the digits of any number.</summary>
    public const int DigitBytes = 20;

    private readonly NameTable names = new();

    // Names whose accents were written as separate marks, as the user spelled them.
    private Dictionary<int, byte[]>? spellings;

    /// <summary>A name that was not UTF-8 and was read as Windows-1252.</summary>
    public string? LegacyName { get; private set; }

    public int NameCount => names.Count;

    public int Add(ReadOnlySpan<byte> text) => Code(text, add: true);

    public int Find(ReadOnlySpan<byte> text) => Code(text, add: false);

    /// <summary>The UTF-8 text of a code. A number is written into <paramref name="digits"/>.</summary>
    public ReadOnlySpan<byte> Text(int code, Span<byte> digits) => code >= 0 ? Format(code, digits)
        : spellings is not null && spellings.TryGetValue(code, out byte[]? spelling) ? spelling : names[~code];

    public string ToString(int code) => code < 0 ? Token.Decode(Text(code, [])) : code.ToString(CultureInfo.InvariantCulture);

    private static Span<byte> Format(long number, Span<byte> digits)
    {
        number.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        return digits[..length];
    }

    private int Code(ReadOnlySpan<byte> text, bool add)
    {
        if (!Numbers.TryParseWhole(text, out long number))
        {
            return Ascii.IsValid(text) ? NameCode(text, add) : ForeignNameCode(text, add);
        }

        return number <= int.MaxValue ? (int)number : NameCode(Format(number, new byte[DigitBytes]), add);
    }

    private int ForeignNameCode(ReadOnlySpan<byte> text, bool add)
    {
        ReadOnlySpan<byte> spelling = Token.AsUtf8(text), name = Accents.Compose(spelling);
        int known = names.Count, code = NameCode(name, add);
        if (add && names.Count > known)
        {
            LegacyName ??= spelling.Length != text.Length ? Token.Decode(text) : null;
            if (!name.SequenceEqual(spelling))
            {
                (spellings ??= [])[code] = spelling.ToArray();
            }
        }

        return code;
    }

    private int NameCode(ReadOnlySpan<byte> name, bool add) => add ? ~names.Add(name) : names.Find(name) is >= 0 and int number ? ~number : Unknown;
}
