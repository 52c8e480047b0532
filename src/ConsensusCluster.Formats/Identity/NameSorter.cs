namespace ConsensusCluster.Formats;

/// <summary>
/// Sorts names in <see cref="NaturalOrder"/> by a radix sort on eight bytes at a time. Each name is first rewritten so
/// that its bytes sort as it should: a run of digits becomes a mark, its length, and its digits without leading zeros.
/// </summary>
internal sealed class NameSorter(IdCodes names)
{
    private const int FewNames = 2048, WordBytes = 8, MostWords = 8, LongestRun = 200;

    public void Sort(Span<int> codes)
    {
        if (codes.Length < FewNames)
        {
            SortByComparing(codes);
        }
        else
        {
            Sort(codes, new ulong[codes.Length], word: 0);
        }
    }

    /// <summary>Eight bytes of a rewritten name, as a number; zeros after its end.</summary>
    private static ulong Key(ReadOnlySpan<byte> name, int word, Span<byte> rewritten)
    {
        int used = 0, wanted = (word + 1) * WordBytes;
        while (!name.IsEmpty && used < wanted)
        {
            int run = Numbers.DigitCount(name);
            rewritten[used++] = run == 0 ? name[0] : (byte)'0';
            if (run > 0)
            {
                // The digits of a run too long to count are left to a comparison.
                ReadOnlySpan<byte> digits = NaturalOrder.Unpadded(name[..run]);
                rewritten[used++] = (byte)(Math.Min(digits.Length, LongestRun) + 1);
                if (digits.Length >= LongestRun)
                {
                    break;
                }

                digits.CopyTo(rewritten[used..]);
                used += digits.Length;
            }

            name = name[Math.Max(1, run)..];
        }

        ulong key = 0;
        for (int at = wanted - WordBytes; at < wanted; at++)
        {
            key = (key << 8) | (at < used ? rewritten[at] : 0UL);
        }

        return key;
    }

    private void Sort(Span<int> codes, Span<ulong> keys, int word)
    {
        Span<byte> rewritten = stackalloc byte[(MostWords * WordBytes) + LongestRun + 2];
        for (int i = 0; i < codes.Length; i++)
        {
            keys[i] = Key(names.Text(codes[i], []), word, rewritten);
        }

        keys.Sort(codes);
        for (int start = 0, end = 1; start < codes.Length; start = end++)
        {
            while (end < codes.Length && keys[end] == keys[start])
            {
                end++;
            }

            if (end - start > 1 && keys[start] != 0 && word + 1 < MostWords)
            {
                Sort(codes[start..end], keys[start..end], word + 1);
            }
            else if (end - start > 1)
            {
                SortByComparing(codes[start..end]);
            }
        }
    }

    private void SortByComparing(Span<int> codes) =>
        codes.Sort((a, b) => NaturalOrder.Compare(names.Text(a, []), names.Text(b, [])));
}
