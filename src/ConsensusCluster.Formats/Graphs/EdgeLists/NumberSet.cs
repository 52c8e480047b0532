using System.Numerics;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Formats;

/// <summary>
/// The distinct numbers among the ids of an edge list: a bit each while they are dense, else a hash set.
/// </summary>
internal sealed class NumberSet
{
    private const int AlwaysDense = 1 << 24, MostBitsForEach = 256;

    private readonly HashSet<int> sparse = [];
    private ulong[] bits = [];
    private long count;

    /// <summary>Adds the ends that are numbers; the codes of names are negative.</summary>
    public void AddEnds(Span<RawEdge> edges)
    {
        foreach (RawEdge edge in edges)
        {
            if ((edge.U & edge.V) >= 0)
            {
                Add(edge.U);
                Add(edge.V);
            }
        }
    }

    public void UnionWith(NumberSet other) => other.ToList().ForEach(Add);

    public List<int> ToList()
    {
        List<int> numbers = new((int)count);
        for (int word = 0; word < bits.Length; word++)
        {
            for (ulong rest = bits[word]; rest != 0; rest &= rest - 1)
            {
                numbers.Add((64 * word) + (int)ulong.TrailingZeroCount(rest));
            }
        }

        numbers.AddRange(sparse);
        return numbers;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int number)
    {
        ulong[] words = bits;
        if ((uint)(number >> 6) >= (uint)words.Length)
        {
            AddBeyond(number);
        }
        else if ((words[number >> 6] & (1UL << number)) == 0)
        {
            words[number >> 6] |= 1UL << number;
            count++;
        }
    }

    private void AddBeyond(int number)
    {
        if (number >= Math.Max(AlwaysDense, MostBitsForEach * count))
        {
            count += sparse.Add(number) ? 1 : 0;
        }
        else if (number >= 0)
        {
            Array.Resize(ref bits, (int)BitOperations.RoundUpToPowerOf2((uint)(number >> 6) + 1));
            int[] moved = [.. sparse.Where(other => other >> 6 < bits.Length)];
            sparse.ExceptWith(moved);
            count -= moved.Length;
            Array.ForEach([number, .. moved], Add);
        }
    }
}
