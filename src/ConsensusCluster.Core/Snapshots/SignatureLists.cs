using System.Numerics;

namespace ConsensusCluster.Core;

/// <summary>Short lists of (signature, count) in one array, so that a community needs no object of its own.</summary>
internal sealed class SignatureLists
{
    public const int LongestList = 16;

    // One chain of freed lists for each capacity, linked through their first entries.
    private readonly int[] firstFree = [-1, -1, -1, -1, -1];
    private SignatureCount[] pool = new SignatureCount[256];
    private int used;

    public Span<SignatureCount> this[int start, int length] => pool.AsSpan(start, length);

    /// <summary>
    /// Changes a list's length, keeping its first entries, and returns where it now starts. Length 0 is no list.
    /// </summary>
    public int Resize(int start, int length, int newLength)
    {
        int oldClass = CapacityClass(length), newClass = CapacityClass(newLength);
        if (oldClass == newClass)
        {
            return start;
        }

        int newStart = newLength == 0 ? 0 : Allocate(newClass);
        if (length > 0)
        {
            this[start, Math.Min(length, newLength)].CopyTo(this[newStart, newLength]);
            pool[start].Signature = firstFree[oldClass];
            firstFree[oldClass] = start;
        }

        return newStart;
    }

    private static int CapacityClass(int length) =>
        length == 0 ? 0 : Math.Max(2, BitOperations.Log2((uint)length - 1) + 1);

    private int Allocate(int capacityClass)
    {
        int start = firstFree[capacityClass];
        if (start >= 0)
        {
            firstFree[capacityClass] = pool[start].Signature;
            return start;
        }

        if (used + LongestList > pool.Length)
        {
            Array.Resize(ref pool, checked(pool.Length * 2));
        }

        start = used;
        used += 1 << capacityClass;
        return start;
    }
}

internal record struct SignatureCount(int Signature, int Count);
