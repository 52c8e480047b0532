namespace ConsensusCluster.Core;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, it promises the same numbers on every runtime.</summary>
internal sealed class SeededRandom(long seed)
{
    private const int LeastRuns = 4096;
    private const int LongestRun = 32;

    private ulong state = (ulong)seed;

    /// <summary>A seed for one of many independent streams that stem from one seed.</summary>
    public static long Derive(long seed, long stream) => new SeededRandom(new SeededRandom(seed).NextLong() ^ stream).NextLong();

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
    /// Fills the span with 0, 1, 2, ... in random order. In a long span, short runs of consecutive numbers stay
    /// together, shuffled among themselves, so that visiting vertices in this order reads memory in pieces.
    /// </summary>
    public void Permute(Span<int> items)
    {
        int runLength = Math.Clamp(items.Length / LeastRuns, 1, LongestRun), filled = 0;
        int[] runs = Sequence.UpTo(Parallelism.SliceCount(items.Length, runLength));
        Shuffle(runs);
        foreach (int run in runs)
        {
            int first = run * runLength;
            Span<int> piece = items.Slice(filled, Math.Min(runLength, items.Length - first));
            for (int i = 0; i < piece.Length; i++)
            {
                piece[i] = first + i;
            }

            Shuffle(piece);
            filled += piece.Length;
        }
    }
}
