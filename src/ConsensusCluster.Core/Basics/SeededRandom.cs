namespace ConsensusCluster.Core;

/// <summary>
/// SplitMix64, of Steele, Lea and Flood (2014). Unlike <see cref="Random"/>, it gives the same numbers on any runtime.
/// </summary>
internal sealed class SeededRandom(long seed)
{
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

    /// <summary>Draws the numbers that shuffling so many items would, at no cost.</summary>
    public void SkipShuffle(int itemCount) => state += (ulong)Math.Max(0, itemCount - 1) * BitHash.Golden;
}
