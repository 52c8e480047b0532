namespace ConsensusCluster.Core;

/// <summary>
/// SplitMix64, of Steele, Lea and Flood (2014). Unlike <see cref="Random"/>, it gives the same numbers on any runtime.
/// </summary>
internal sealed class SeededRandom(long seed)
{
    private const int FewestStretches = 4096;
    private const int LongestStretch = 32;

    private ulong state = (ulong)seed;

    /// <summary>A seed for one of many independent streams that stem from one seed.</summary>
    public static long Derive(long seed, long stream) =>
        new SeededRandom(new SeededRandom(seed).NextLong() ^ stream).NextLong();

    public long NextLong() => (long)BitHash.Scramble(state += BitHash.Golden);

    /// <summary>A number from 0 up to, but without, the bound.</summary>
    public int Next(int bound) => (int)Math.BigMul((ulong)NextLong(), (ulong)bound, out _);

    /// <summary>A number from 0 up to, but without, 1.</summary>
    public double NextDouble() => (NextLong() >>> 11) * (1.0 / (1L << 53));

    public void Shuffle(Span<int> items)
    {
        for (int last = items.Length - 1; last > 0; last--)
        {
            int other = Next(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

    /// <summary>
    /// Fills the span with 0, 1, 2, ... in random order. In a long span, short stretches of consecutive numbers stay
    /// together, shuffled among themselves, so that visiting vertices in this order reads memory in pieces.
    /// </summary>
    public void Permute(Span<int> items) =>
        Permute(items, Math.Clamp(items.Length / FewestStretches, 1, LongestStretch));

    /// <summary>Fills the span with 0, 1, 2, ..., cut into stretches, and shuffles those and each within.</summary>
    public void Permute(Span<int> items, int stretchLength)
    {
        int[] stretches = Sequence.UpTo(Parallelism.SliceCount(items.Length, stretchLength));
        Shuffle(stretches);
        int filled = 0;
        foreach (int stretch in stretches)
        {
            int first = stretch * stretchLength;
            Span<int> piece = items.Slice(filled, Math.Min(stretchLength, items.Length - first));
            for (int i = 0; i < piece.Length; i++)
            {
                piece[i] = first + i;
            }

            Shuffle(piece);
            filled += piece.Length;
        }
    }
}
