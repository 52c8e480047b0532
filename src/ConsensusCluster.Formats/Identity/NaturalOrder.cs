namespace ConsensusCluster.Formats;

/// <summary>Orders text with runs of digits taken as numbers, so that <c>g.2</c> comes before <c>g.10</c>.</summary>
internal static class NaturalOrder
{
    public static int Compare(string a, string b) => Compare(Token.Encode(a), Token.Encode(b));

    public static int Compare(ReadOnlySpan<byte> a, ReadOnlySpan<byte> b)
    {
        ReadOnlySpan<byte> restA = a, restB = b;
        while (!restA.IsEmpty && !restB.IsEmpty)
        {
            int lengthA = 1, lengthB = 1, order = restA[0] - restB[0];
            if (char.IsAsciiDigit((char)restA[0]) && char.IsAsciiDigit((char)restB[0]))
            {
                (lengthA, lengthB) = (Numbers.DigitCount(restA), Numbers.DigitCount(restB));
                ReadOnlySpan<byte> numberA = Unpadded(restA[..lengthA]), numberB = Unpadded(restB[..lengthB]);
                order = numberA.Length != numberB.Length
                    ? numberA.Length - numberB.Length : numberA.SequenceCompareTo(numberB);
            }

            if (order != 0)
            {
                return order;
            }

            restA = restA[lengthA..];
            restB = restB[lengthB..];
        }

        return restA.Length != restB.Length ? restA.Length - restB.Length : a.SequenceCompareTo(b);
    }

    /// <summary>
    /// Sorts distinct codes in place, and returns them: numbers ascending, then names in natural order.
    /// </summary>
    public static int[] Sort(int[] codes, IdCodes names)
    {
        int numbers = 0;
        for (int i = 0; i < codes.Length; i++)
        {
            if (codes[i] >= 0)
            {
                (codes[numbers], codes[i]) = (codes[i], codes[numbers]);
                numbers++;
            }
        }

        Array.Sort(codes, 0, numbers);
        new NameSorter(names).Sort(codes.AsSpan(numbers));
        return codes;
    }

    // A plain loop, since the span helper would be compiled at start-up.
    public static ReadOnlySpan<byte> Unpadded(ReadOnlySpan<byte> digits)
    {
        while (digits is [(byte)'0', ..])
        {
            digits = digits[1..];
        }

        return digits;
    }
}
