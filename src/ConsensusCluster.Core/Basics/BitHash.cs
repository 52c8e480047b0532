namespace ConsensusCluster.Core;

/// <summary>Integer hashing that is the same in every process, unlike <see cref="HashCode"/>.</summary>
internal static class BitHash
{
    /// <summary>2^64 divided by the golden ratio.</summary>
    public const ulong Golden = 0x9E3779B97F4A7C15;

    /// <summary>The SplitMix64 finaliser: a bijection in which every input bit affects every output bit.</summary>
    public static ulong Scramble(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    public static ulong Pack(int high, int low) => ((ulong)(uint)high << 32) | (uint)low;
}
