using System.Numerics;

namespace ConsensusCluster.Core;

/// <summary>
/// How many members of one group each input did not see. An input judges a pair only if it saw both vertices, as in
/// the resampled consensus of Monti et al. 2003.
/// </summary>
internal sealed class AbsenceCounts(SignatureTable signatures)
{
    private readonly int[] absent = new int[signatures.InputCount];
    private long total;
    private int size;

    /// <summary>The members that an input saw.</summary>
    public int Seen(int column) => size - absent[column];

    /// <summary>The counts for a new group, or null where every input saw every vertex.</summary>
    public static AbsenceCounts? For(SignatureTable signatures) => signatures.HasAbsence ? new(signatures) : null;

    public void Add(int signature, int count)
    {
        size += count;
        ReadOnlySpan<ulong> words = signatures.AbsentColumns(signature);
        for (int word = 0; word < words.Length; word++)
        {
            total += (long)count * BitOperations.PopCount(words[word]);
            for (ulong bits = words[word]; bits != 0; bits &= bits - 1)
            {
                absent[64 * word + BitOperations.TrailingZeroCount(bits)] += count;
            }
        }
    }

    public void CopyFrom(AbsenceCounts other)
    {
        other.absent.CopyTo(absent, 0);
        (total, size) = (other.total, other.size);
    }

    public void Clear()
    {
        Array.Clear(absent);
        total = size = 0;
    }

    /// <summary>Over the pairs of one vertex and a member, the inputs that saw both.</summary>
    public long JudgedWith(int signature)
    {
        long judged = (long)absent.Length * size - total;
        ReadOnlySpan<ulong> words = signatures.AbsentColumns(signature);
        for (int word = 0; word < words.Length; word++)
        {
            for (ulong bits = words[word]; bits != 0; bits &= bits - 1)
            {
                judged -= Seen(64 * word + BitOperations.TrailingZeroCount(bits));
            }
        }

        return judged;
    }

    /// <summary>The same over the pairs of two different members.</summary>
    public long JudgedWithin() => (JudgedWith(this) - ((long)absent.Length * size - total)) / 2;

    /// <summary>The same over the pairs of a member here and a member there.</summary>
    public long JudgedWith(AbsenceCounts other)
    {
        long judged = 0;
        for (int column = 0; column < absent.Length; column++)
        {
            judged += (long)Seen(column) * other.Seen(column);
        }

        return judged;
    }
}
