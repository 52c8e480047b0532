using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// What the edges say about merging communities: how many leave each one, and how many join each pair whose merge
/// would gain. It is counted on each share and summed. Pairs that would not gain are dropped where they are counted,
/// so the coordinator gets few.
/// </summary>
internal sealed class MergeEvidence(int communityBound)
{
    /// <summary>For each community of several vertices, the edges that leave it.</summary>
    public long[] Outgoing { get; } = new long[communityBound];

    /// <summary>The edges between two communities, under the keys that <see cref="PairOf"/> reads.</summary>
    public Dictionary<long, long> Between { get; } = [];

    public static MergeEvidence Count(
        FoldedShare edges, Communities snapshot, Objective objective, Parallelism parallelism)
    {
        var sum = new MergeEvidence(snapshot.Vertices.Count);
        if (snapshot.Count == edges.FoldedVertexOf.Length)
        {
            return sum;
        }

        var bound = new MergeBound(snapshot, objective, parallelism);
        List<MergeEvidence> ofThread = [];
        int rows = edges.Share.RowCount, slice = AdjacencyRows.BlockSize;
        parallelism.For(Parallelism.SliceCount(rows, slice), ForThread, (item, part) =>
            part.CountRows(edges, item * slice, (int)Math.Min(rows, (item + 1L) * slice), snapshot, bound));
        foreach (MergeEvidence part in ofThread.Where(part => part != sum))
        {
            sum.Add(part);
        }

        long[] keys = [.. sum.Between.Keys];
        bool[] gains = new bool[keys.Length];
        parallelism.ForSlices(keys.Length, 256, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                (int first, int second) = sum.PairOf(keys[i]);
                gains[i] = objective.Worth(snapshot.MergeChange(first, second)) > 0;
            }
        });
        for (int i = 0; i < keys.Length; i++)
        {
            _ = gains[i] || sum.Between.Remove(keys[i]);
        }

        return sum;

        MergeEvidence ForThread()
        {
            lock (ofThread)
            {
                ofThread.Add(ofThread.Count == 0 ? sum : new MergeEvidence(snapshot.Vertices.Count));
                return ofThread[^1];
            }
        }
    }

    public (int First, int Second) PairOf(long key) => ((int)(key / communityBound), (int)(key % communityBound));

    /// <summary>Counts edges between two communities or, if both are the same, edges that leave it.</summary>
    public void Add(int a, int b, long edges)
    {
        if (a == b)
        {
            Outgoing[a] += edges;
        }
        else
        {
            AddBetween(((long)Math.Min(a, b) * communityBound) + Math.Max(a, b), edges);
        }
    }

    private void AddBetween(long key, long edges) =>
        CollectionsMarshal.GetValueRefOrAddDefault(Between, key, out _) += edges;

    private void Add(MergeEvidence other)
    {
        for (int community = 0; community < Outgoing.Length; community++)
        {
            Outgoing[community] += other.Outgoing[community];
        }

        foreach ((long key, long edges) in other.Between)
        {
            AddBetween(key, edges);
        }
    }

    private void CountRows(FoldedShare edges, int start, int end, Communities snapshot, MergeBound bound)
    {
        ReadOnlySpan<int> membership = snapshot.Membership, foldedVertexOf = edges.FoldedVertexOf;
        Span<int> buffer = stackalloc int[FoldedShare.Batch];
        for (int row = start; row < end; row++)
        {
            int home = membership[foldedVertexOf[edges.Share.VertexOf(row)]], rival = home, count = 0;
            ReadOnlySpan<int> neighbours = edges.BoundaryRow(row);
            for (int first = 0; first < neighbours.Length; first += FoldedShare.Batch)
            {
                Span<int> folded = FoldedShare.LookUp(foldedVertexOf, neighbours[first..], buffer);
                foreach (int other in FoldedShare.LookUp(membership, folded, buffer))
                {
                    // A vertex's edges mostly lead to one other community, so they are counted in runs.
                    if (other == home)
                    {
                        continue;
                    }

                    if (other != rival)
                    {
                        CountRun(home, rival, count, snapshot, bound);
                        (rival, count) = (other, 0);
                    }

                    count++;
                }
            }

            CountRun(home, rival, count, snapshot, bound);
        }
    }

    private void CountRun(int home, int other, int edges, Communities snapshot, MergeBound bound)
    {
        if (edges == 0)
        {
            return;
        }

        // A lone vertex that gained by a merge would have moved, so nothing is counted for it.
        (bool homeCounts, bool otherCounts) = (snapshot.Size(home) > 1, snapshot.Size(other) > 1);
        Outgoing[home] += homeCounts ? edges : 0;
        Outgoing[other] += otherCounts ? edges : 0;
        if (homeCounts && otherCounts && bound.MayGain(home, other))
        {
            Add(home, other, edges);
        }
    }
}
