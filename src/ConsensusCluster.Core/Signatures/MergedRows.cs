using System.Numerics;

namespace ConsensusCluster.Core;

/// <summary>
/// The rows of several <see cref="DistinctRows"/>, numbered on from one set to the next, and which of them are equal.
/// Equal rows have equal hashes, so threads each take the rows of some hashes.
/// </summary>
internal sealed class MergedRows
{
    private const int GroupBits = 7;

    private readonly DistinctRows[] sets;
    private readonly int[] starts;

    public MergedRows(DistinctRows[] sets, Parallelism parallelism)
    {
        (this.sets, starts) = (sets, new int[sets.Length + 1]);
        for (int set = 0; set < sets.Length; set++)
        {
            starts[set + 1] = starts[set] + sets[set].Count;
        }

        FirstEqual = GC.AllocateUninitializedArray<int>(Count);
        Counts = GC.AllocateUninitializedArray<int>(Count);
        int[] groupOf = GC.AllocateUninitializedArray<int>(sets.Length > 1 ? Count : 0);
        parallelism.For(sets.Length, set =>
        {
            for (int local = 0, row = starts[set]; local < sets[set].Count; local++, row++)
            {
                (FirstEqual[row], Counts[row]) = (row, sets[set].CountOf(local));
                if (sets.Length > 1)
                {
                    groupOf[row] = (int)(sets[set].HashOf(local) >> (32 - GroupBits));
                }
            }
        });

        if (sets.Length > 1)
        {
            var groups = Buckets.Of(groupOf, 1 << GroupBits, parallelism);
            parallelism.For(groups.Count, group => Merge(groups[group]));
        }
    }

    /// <summary>The number of rows, repeats included.</summary>
    public int Count => starts[^1];

    /// <summary>For each row, the first that equals it.</summary>
    public int[] FirstEqual { get; }

    /// <summary>For the first of equal rows, how often any of them was added to its set.</summary>
    public int[] Counts { get; }

    public ReadOnlySpan<byte> this[int row]
    {
        get
        {
            int set = SetOf(row);
            return sets[set][row - starts[set]];
        }
    }

    public int StartOf(int set) => starts[set];

    // No set is empty, so the starts differ.
    private int SetOf(int row) => starts.AsSpan().BinarySearch(row) is int found && found >= 0 ? found : ~found - 1;

    private void Merge(ReadOnlySpan<int> rows)
    {
        // A row's hash beside its number plus one, as in DistinctRows.
        ulong[] slots = new ulong[BitOperations.RoundUpToPowerOf2(2 * (uint)rows.Length)];
        uint[] hashes = new uint[rows.Length];
        for (int i = 0, set = 0; i < rows.Length; i++)
        {
            set = rows[i] < starts[set + 1] ? set : SetOf(rows[i]);
            hashes[i] = sets[set].HashOf(rows[i] - starts[set]);
        }

        for (int i = 0, mask = slots.Length - 1; i < rows.Length; i++)
        {
            int row = rows[i], slot = (int)hashes[i] & mask;
            while (slots[slot] != 0 && !(slots[slot] >> 32 == hashes[i] && AreEqual((int)slots[slot] - 1, row)))
            {
                slot = (slot + 1) & mask;
            }

            if (slots[slot] == 0)
            {
                slots[slot] = BitHash.Pack((int)hashes[i], row + 1);
            }
            else
            {
                Counts[FirstEqual[row] = (int)slots[slot] - 1] += Counts[row];
            }
        }
    }

    private bool AreEqual(int a, int b) => this[a].SequenceEqual(this[b]);
}
