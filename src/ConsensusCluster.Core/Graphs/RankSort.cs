using System.Runtime.Intrinsics;

namespace ConsensusCluster.Core;

/// <summary>
/// Sorts short rows by comparison counting: an entry's place is the number of smaller ones. That is quadratic, but it
/// takes vector instructions and no branches, and repeats fall on one place. An instance serves one thread.
/// </summary>
internal sealed class RankSort
{
    /// <summary>The quadratic cost leaves longer rows to a quicksort.</summary>
    public const int LongestRow = 256;

    private const int Lanes = 4, Empty = -1;

    private readonly int[] entries = new int[LongestRow], ranks = new int[LongestRow], placed = new int[LongestRow];
    private readonly float[] placedWeights = new float[LongestRow];

    /// <summary>Sorts the entries from start to end, and writes each once, with its largest weight.</summary>
    /// <param name="block">Holds the entries, none of them negative.</param>
    /// <param name="start">The row's first entry.</param>
    /// <param name="end">The entry after its last.</param>
    /// <param name="kept">Where to write; at most <paramref name="start"/>.</param>
    /// <returns>The end of what was written.</returns>
    public int Sort(RowBlock block, int start, int end, int kept)
    {
        (_, int[] targets, float[]? weights) = block;
        int count = end - start;
        targets.AsSpan(start, count).CopyTo(entries);
        Rank(count);
        Span<int> places = placed.AsSpan(0, count);
        places.Fill(Empty);
        for (int i = 0; i < count; i++)
        {
            int rank = ranks[i];
            if (weights is not null)
            {
                float weight = weights[start + i];
                placedWeights[rank] = places[rank] == Empty ? weight : Math.Max(placedWeights[rank], weight);
            }

            places[rank] = entries[i];
        }

        // A gap is written too, and then overwritten. The last one still lies within the row.
        for (int rank = 0; rank < count; rank++)
        {
            targets[kept] = places[rank];
            weights?[kept] = placedWeights[rank];
            kept += places[rank] == Empty ? 0 : 1;
        }

        return kept;
    }

    // Lanes past the row's end hold stale entries, whose ranks are never read.
    private void Rank(int count)
    {
        ReadOnlySpan<int> row = entries.AsSpan(0, count);
        for (int first = 0; first < count; first += 2 * Lanes)
        {
            Vector128<int> low = Vector128.Create(entries, first), high = Vector128.Create(entries, first + Lanes);
            Vector128<int> lowRanks = Vector128<int>.Zero, highRanks = Vector128<int>.Zero;
            foreach (int entry in row)
            {
                var other = Vector128.Create(entry);
                lowRanks -= Vector128.GreaterThan(low, other);
                highRanks -= Vector128.GreaterThan(high, other);
            }

            lowRanks.CopyTo(ranks, first);
            highRanks.CopyTo(ranks, first + Lanes);
        }
    }
}
