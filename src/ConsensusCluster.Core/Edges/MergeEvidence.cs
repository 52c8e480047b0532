using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// What the edges say about merging communities: how many leave each one, and how many join each pair whose merge
/// would gain. It is counted on each share and summed. Pairs that would not gain are dropped where they are counted,
/// so the coordinator gets few.
/// </summary>
internal sealed class MergeEvidence(int communityBound)
{
    private const int PairsAtATime = 256;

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
        ConcurrentQueue<Counter> counters = [];
        parallelism.ForSlices(edges.Share.RowCount, AdjacencyRows.BlockSize, NewCounter, (start, end, counter) =>
            counter.CountRows(edges, start, end));
        while (counters.TryDequeue(out Counter? counter))
        {
            counter.Flush();
        }

        sum.KeepGains(snapshot, objective, parallelism);
        return sum;

        Counter NewCounter()
        {
            var counter = new Counter(sum, snapshot, bound);
            counters.Enqueue(counter);
            return counter;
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
            Add(Between, KeyOf(a, b), edges);
        }
    }

    private static void Add(Dictionary<long, long> counts, long key, long edges) =>
        CollectionsMarshal.GetValueRefOrAddDefault(counts, key, out _) += edges;

    private long KeyOf(int a, int b) => ((long)Math.Min(a, b) * communityBound) + Math.Max(a, b);

    private void KeepGains(Communities snapshot, Objective objective, Parallelism parallelism)
    {
        long[] keys = [.. Between.Keys];
        bool[] gains = new bool[keys.Length];
        parallelism.ForSlices(keys.Length, PairsAtATime, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                (int first, int second) = PairOf(keys[i]);
                gains[i] = objective.Worth(snapshot.MergeChange(first, second)) > 0;
            }
        });

        for (int i = 0; i < keys.Length; i++)
        {
            _ = gains[i] || Between.Remove(keys[i]);
        }
    }

    // One thread's counts.
    private sealed class Counter(MergeEvidence sum, Communities snapshot, MergeBound bound)
    {
        private readonly HeldCounts leaving = new((home, edges) => Interlocked.Add(ref sum.Outgoing[home], edges));
        private readonly Dictionary<long, long> between = [];

        public void CountRows(FoldedShare edges, int start, int end)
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
                            CountRun(home, rival, count);
                            (rival, count) = (other, 0);
                        }

                        count++;
                    }
                }

                CountRun(home, rival, count);
            }
        }

        public void Flush()
        {
            leaving.Flush();
            foreach ((long key, long edges) in between)
            {
                Add(sum.Between, key, edges);
            }
        }

        // A lone vertex that gained by a merge would have moved, so nothing is counted for it.
        private void CountRun(int home, int other, int edges)
        {
            if (edges == 0)
            {
                return;
            }

            (bool homeCounts, bool otherCounts) = (CountLeaving(home, edges), CountLeaving(other, edges));
            if (homeCounts && otherCounts && bound.MayGain(home, other))
            {
                Add(between, sum.KeyOf(home, other), edges);
            }
        }

        private bool CountLeaving(int community, int edges)
        {
            if (snapshot.Size(community) <= 1)
            {
                return false;
            }

            leaving.Add(community, edges);
            return true;
        }
    }
}
