namespace ConsensusCluster.Core;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, it promises the same numbers on every runtime.</summary>
internal sealed class SeededRandom(long seed)
{
    private ulong state = (ulong)seed;

    /// <summary>A seed for one of many independent streams that stem from one seed.</summary>
    public static long Derive(long seed, long stream) => new SeededRandom(new SeededRandom(seed).NextLong() ^ stream).NextLong();

    public long NextLong() => (long)Mixing.Scramble(state += Mixing.Golden);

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

    /// <summary>Fills the span with 0, 1, 2, ... in random order.</summary>
    public void Permute(Span<int> items)
    {
        for (int item = 0; item < items.Length; item++)
        {
            int place = Next(item + 1);
            items[item] = items[place];
            items[place] = item;
        }
    }
}
