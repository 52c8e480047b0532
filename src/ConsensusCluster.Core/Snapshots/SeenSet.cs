using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Remembers recent numbers in a fixed, cache-sized space, to skip repeated work. It may forget one, but never
/// claims one that it was not given.
/// </summary>
internal sealed class SeenSet
{
    private const int Capacity = 1024;

    private readonly ulong[] seen = new ulong[Capacity];
    private ulong epoch = 1UL << 32;

    public void Clear() => epoch += 1UL << 32;

    /// <summary>Returns false if the number is remembered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int number)
    {
        ref ulong slot = ref seen[number & (Capacity - 1)];
        ulong key = epoch | (uint)number;
        bool added = slot != key;
        slot = key;
        return added;
    }
}
