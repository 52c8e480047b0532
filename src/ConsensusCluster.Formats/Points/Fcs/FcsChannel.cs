using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>One parameter of an FCS file: how it is stored, and how a stored value becomes an intensity.</summary>
internal sealed class FcsChannel
{
    private readonly char type;

    /// <summary>How far each stored byte is shifted to the left.</summary>
    private readonly int[] shifts = [];
    private readonly ulong mask = ulong.MaxValue;
    private readonly double range, gain, decades, lowest;

    public FcsChannel(FcsKeywords keywords, int number, string file)
    {
        string key = FormattableString.Invariant($"$P{number}");
        Name = keywords[key + "N"] ?? key[1..];
        Stain = keywords[key + "S"] ?? "";
        string typeKey = keywords[key + "DATATYPE"] is null ? "$DATATYPE" : key + "DATATYPE";
        type = keywords.Required(typeKey).ToUpperInvariant() is [('I' or 'F' or 'D' or 'A') and char letter]
            ? letter : throw keywords.Faulty(typeKey);
        Bytes = type == 'A' && keywords.Required(key + "B") == "*" ? 0 : Width(keywords, key + "B", file);
        shifts = type == 'A' ? [] : Shifts(keywords, Bytes);
        range = keywords.Real(key + "R") ?? 0;
        gain = keywords.Real(key + "G") is > 0 and double given ? given : 1;

        // The standard has floats linear. Programs that convert files leave the old amplifier's keyword behind.
        (decades, lowest) = IsFloat ? (0, 1) : Amplifier(keywords, key + "E");
        HasStaleAmplifier = IsFloat && keywords[key + "E"] is [>= '1' and <= '9', ..];
        if (IsLogarithmic && range <= 0)
        {
            throw keywords.Faulty(key + "R");
        }

        // Bits above the range may carry an instrument's flags.
        if (type == 'I' && range is >= 1 and < long.MaxValue)
        {
            mask = BitOperations.RoundUpToPowerOf2((ulong)Math.Ceiling(range)) - 1;
        }
    }

    /// <summary>The detector, from <c>$PnN</c>.</summary>
    public string Name { get; }

    /// <summary>What the user called it, from <c>$PnS</c>; often the marker.</summary>
    public string Stain { get; }

    /// <summary>Its size in an event; 0 for text between delimiters.</summary>
    public int Bytes { get; }

    public bool IsFloat => type is 'F' or 'D';

    public bool IsLogarithmic => decades > 0;

    public bool HasStaleAmplifier { get; }

    public bool HasGain => !IsLogarithmic && gain != 1;

    /// <summary>The intensity at the top of its range.</summary>
    public double Top => Intensity(range);

    /// <summary>The value as the file has it, but for the mask. Text that is no number gives NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Stored(ReadOnlySpan<byte> stored)
    {
        if (type == 'A')
        {
            return FcsKeywords.TryParse(Token.Decode(stored), out double number) ? number : double.NaN;
        }

        ulong bits = shifts switch
        {
            [0, 8, 16, 24] => BinaryPrimitives.ReadUInt32LittleEndian(stored),
            [24, 16, 8, 0] => BinaryPrimitives.ReadUInt32BigEndian(stored),
            _ => Assemble(stored),
        };
        return type switch
        {
            'F' => BitConverter.UInt32BitsToSingle((uint)bits),
            'D' => BitConverter.UInt64BitsToDouble(bits),
            _ => bits & mask,
        };
    }

    /// <summary>A stored value on the linear scale, without its amplifier's logarithm or gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Intensity(double stored) =>
        IsLogarithmic ? lowest * PortableMath.Pow(10, decades * stored / range) : stored / gain;

    private static (double Decades, double Lowest) Amplifier(FcsKeywords keywords, string key)
    {
        // More decades would leave the range of a float.
        const int MostDecades = 30;
        if ((keywords[key] ?? "0,0").Split(',') is not [string first, string second]
            || !FcsKeywords.TryParse(first, out double decades) || !FcsKeywords.TryParse(second, out double lowest)
            || decades is < 0 or > MostDecades)
        {
            throw keywords.Faulty(key);
        }

        // "4,0" is common and impossible. The standard says to read it as "4,1".
        return (decades, lowest > 0 ? lowest : 1);
    }

    private static int[] Shifts(FcsKeywords keywords, int bytes)
    {
        const string Key = "$BYTEORD";
        int[] order = [.. keywords.Required(Key).Split(',').Select(rank => int.TryParse(rank, out int n) ? n - 1 : -1)];
        if (!order.Order().SequenceEqual(Enumerable.Range(0, order.Length)))
        {
            throw keywords.Faulty(Key);
        }

        // An order for words of another size still says which end comes first.
        IEnumerable<int> rising = Enumerable.Range(0, bytes);
        IEnumerable<int> plain = order is [int a, int b, ..] && a > b ? rising.Reverse() : rising;
        return [.. (order.Length == bytes ? order : plain).Select(rank => 8 * rank)];
    }

    private int Width(FcsKeywords keywords, string key, string file)
    {
        const int MostDigits = 40;
        return (type, keywords.Whole(key)) switch
        {
            ('A', > 0 and <= MostDigits and long digits) => (int)digits,
            ('F', 32) => sizeof(float),
            ('D', 64) => sizeof(double),
            ('I', > 0 and <= 64 and long bits) => bits % 8 == 0 ? (int)bits / 8 : throw new InputException(
                file, $"its values of {bits} bits are packed across bytes, which is not read; export it as FCS 3.1"),
            _ => throw keywords.Faulty(key),
        };
    }

    private ulong Assemble(ReadOnlySpan<byte> stored)
    {
        ulong bits = 0;
        for (int at = 0; at < shifts.Length; at++)
        {
            bits |= (ulong)stored[at] << shifts[at];
        }

        return bits;
    }
}
