using System.Globalization;
using System.Text;
using ConsensusCluster.Core;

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
    private List<int>? withNoBreak;

    /// <summary>A name that was not UTF-8 and was read as Windows-1252.</summary>
    public string? LegacyName { get; private set; }

    public int NameCount => names.Count;

    /// <summary>Reports the names that may not be what they seem.</summary>
    public void ReportSpellings(List<Finding> findings)
    {
        if (LegacyName is { } legacy)
        {
            findings.Add(Finding.Note("legacy_encoding", $"vertex names such as {Wording.Quote(legacy)} are not UTF-8 "
                + $"and were read as Windows-1252; if that looks wrong, save the file as UTF-8"));
        }

        if (withNoBreak?.ConvertAll(ToString).Find(HasPlainTwin) is { } name)
        {
            findings.Add(Finding.Warning("names_alike", $"vertex names such as {Wording.Quote(name)} come both with a "
                + $"no-break space and with a plain one, and were kept apart; if they are the same, replace the "
                + $"no-break spaces"));
        }
    }

    /// <summary>Records a name that its reader has already turned from Windows-1252 into UTF-8.</summary>
    public void MarkLegacy(string name) => LegacyName ??= name;

    public int Add(ReadOnlySpan<byte> text) => Code(text, add: true);

    public int Find(ReadOnlySpan<byte> text) => Code(text, add: false);

    /// <summary>Adds or finds a few hundred slices of a text, faster than one by one.</summary>
    public void CodeAll(ReadOnlySpan<byte> text, ReadOnlySpan<Slice> ids, Span<int> codes, bool add)
    {
        // The table holds names in their final form, so one that is found as written needs no further look.
        bool hasNames = names.Count > 0;
        if (hasNames)
        {
            names.FindMost(text, ids, codes);
        }

        for (int i = 0; i < ids.Length; i++)
        {
            codes[i] = hasNames && codes[i] >= 0 ? ~codes[i] : Code(ids[i].Of(text), add);
        }
    }

    /// <summary>Adds all the names of another table, and returns their codes here.</summary>
    public int[] AddAll(IdCodes other)
    {
        int[] codes = new int[other.NameCount];
        var batch = new Slice[Math.Min(codes.Length, 512)];
        for (int first = 0; first < codes.Length; first += batch.Length)
        {
            int count = Math.Min(batch.Length, codes.Length - first);
            for (int i = 0; i < count; i++)
            {
                (batch[i], codes[first + i]) = (other.names.SliceOf(first + i), first + i);
            }

            if (other != this)
            {
                names.FindMost(other.names.Text, batch.AsSpan(0, count), codes.AsSpan(first, count));
            }

            for (int name = first; name < first + count; name++)
            {
                codes[name] = codes[name] >= 0 ? ~codes[name] : Add(other.Text(~name, []));
            }
        }

        return codes;
    }

    /// <summary>The UTF-8 text of a code. A number is written into <paramref name="digits"/>.</summary>
    public ReadOnlySpan<byte> Text(int code, Span<byte> digits) => code >= 0 ? Format(code, digits)
        : spellings is not null && spellings.TryGetValue(code, out byte[]? spelling) ? spelling : names[~code];

    public string ToString(int code) =>
        code < 0 ? Token.Decode(Text(code, [])) : code.ToString(CultureInfo.InvariantCulture);

    /// <summary>A number as it is, and a name in quotes.</summary>
    public string Quoted(int code) => code >= 0 ? ToString(code) : Wording.Quote(ToString(code));

    private bool HasPlainTwin(string name) =>
        names.Find(Token.Encode(name.Replace('\u00A0', ' ').Replace('\u202F', ' ').Replace('\u2007', ' '))) >= 0;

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
            if (name.IndexOf("\u00A0"u8) >= 0 || name.IndexOf("\u202F"u8) >= 0 || name.IndexOf("\u2007"u8) >= 0)
            {
                (withNoBreak ??= []).Add(code);
            }

            if (!name.SequenceEqual(spelling))
            {
                (spellings ??= [])[code] = spelling.ToArray();
            }
        }

        return code;
    }

    private int NameCode(ReadOnlySpan<byte> name, bool add) =>
        (add ? names.Add(name) : names.Find(name)) is >= 0 and int number ? ~number : Unknown;
}
