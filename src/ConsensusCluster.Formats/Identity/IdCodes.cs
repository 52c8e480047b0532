using System.Globalization;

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

    public int NameCount => names.Count;

    public int Add(ReadOnlySpan<byte> text) => Code(text, add: true);

    public int Find(ReadOnlySpan<byte> text) => Code(text, add: false);

    /// <summary>The UTF-8 text of a code. A number is written into <paramref name="digits"/>.</summary>
    public ReadOnlySpan<byte> Text(int code, Span<byte> digits) => code < 0 ? names[~code] : Format(code, digits);

    public string ToString(int code) => code < 0 ? Token.Decode(names[~code]) : code.ToString(CultureInfo.InvariantCulture);

    private static Span<byte> Format(long number, Span<byte> digits)
    {
        number.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        return digits[..length];
    }

    private int Code(ReadOnlySpan<byte> text, bool add)
    {
        if (!Numbers.TryParseWhole(text, out long number))
        {
            return NameCode(Token.AsUtf8(text), add);
        }

        return number <= int.MaxValue ? (int)number : NameCode(Format(number, new byte[DigitBytes]), add);
    }

    private int NameCode(ReadOnlySpan<byte> name, bool add) => add ? ~names.Add(name) : names.Find(name) is >= 0 and int number ? ~number : Unknown;
}
