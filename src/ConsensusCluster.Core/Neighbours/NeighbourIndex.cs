using static ConsensusCluster.Core.PointBlocks;

namespace ConsensusCluster.Core;

/// <summary>
/// The points, arranged for searching: each is in the leaf of a centre that is nearest to it, or nearly so, and the
/// centres are in groups in turn. Every node that builds it from the same points and options gets the same.
/// </summary>
internal sealed class NeighbourIndex
{
    /// <summary>Smaller leaves save distances and cost visits. From 64 to 128 the time is level.</summary>
    private const int LeafSize = 128;

    /// <summary>A group of centres fills about two blocks.</summary>
    private const int GroupSize = 24;

    /// <summary>The centres around its first leaf that a point may move to.</summary>
    private const int Rivals = 32;

    private readonly PointSpace space;
    private readonly LeafPoints points;
    private readonly int[] leafOfPoint;
    private readonly Spares<LeafSearch> searches;
    private readonly int others;
    private readonly long seed;

    public NeighbourIndex(PointSet given, NeighbourOptions options, Parallelism parallelism)
    {
        space = new PointSpace(given, options.Metric, parallelism);
        (others, seed) = (options.OthersAmong(given.Count), options.Seed);
        (Division rough, PointSpace centres) = new LeafSplitter(space, LeafSize, seed).Split(parallelism);
        Division grouped = new LeafSplitter(centres, GroupSize, seed).Split(parallelism).Division;
        var groups = new LeafPoints(centres, grouped, parallelism);
        leafOfPoint = NearestCentres(rough, groups, parallelism);
        points = new LeafPoints(space, Regroup(rough), parallelism);
        searches = new(() => new LeafSearch(points, groups, others + 1));
    }

    /// <summary>Answers a task on the calling thread. Any number of threads may call at once.</summary>
    public NeighbourRows Search(NeighbourTask task, CancellationToken cancellation) => searches.Use(search =>
        task.Effort == NeighbourTask.Sample
            ? SearchSample(task, search, cancellation)
            : SearchPart(task, search, cancellation));

    /// <summary>
    /// Splitting from the top leaves points on the wrong side of early cuts. Mending that saves visits.
    /// </summary>
    private int[] NearestCentres(Division rough, LeafPoints groups, Parallelism parallelism)
    {
        int[] nearest = GC.AllocateUninitializedArray<int>(space.Count);
        var scratch = new Spares<(NearbyLeaves, PointBatch)>(() => (new NearbyLeaves(groups), new PointBatch(space)));
        parallelism.ForSlices(rough.Leaves.Length, Division.LeavesPerSlice, (start, end) => scratch.Use(own =>
        {
            (NearbyLeaves nearby, PointBatch batch) = own;
            Span<int> rivals = stackalloc int[Rivals];
            for (int leaf = start; leaf < end; leaf++)
            {
                // Identical points stay by themselves, so that only the first few of them need ever be visited.
                int count = 0;
                rivals[count++] = leaf;
                int wanted = rough.Leaves[leaf].Identical ? 0 : Rivals;
                foreach ((int other, _) in nearby.Of(ref rough.Centres[leaf], wanted))
                {
                    if (other != leaf && count < Rivals && !rough.Leaves[other].Identical)
                    {
                        rivals[count++] = other;
                    }
                }

                for (ReadOnlySpan<int> members = rough.Members(leaf); !members.IsEmpty;)
                {
                    int taken = batch.Load(members);
                    ReadOnlySpan<int> choices = batch.Assign(rough.Centres, rivals[..count]);
                    for (int i = 0; i < taken; i++)
                    {
                        nearest[members[i]] = rivals[choices[i]];
                    }

                    members = members[taken..];
                }
            }
        }));
        return nearest;
    }

    /// <summary>Sorts the points into their new leaves, in the room of the old order.</summary>
    private Division Regroup(Division rough)
    {
        int[] next = new int[rough.Leaves.Length];
        foreach (int leaf in leafOfPoint)
        {
            next[leaf]++;
        }

        for (int leaf = 0, start = 0; leaf < next.Length; leaf++)
        {
            rough.Leaves[leaf] = rough.Leaves[leaf] with { Start = start, Size = next[leaf] };
            (next[leaf], start) = (start, start + next[leaf]);
        }

        for (int point = 0; point < leafOfPoint.Length; point++)
        {
            rough.Order[next[leafOfPoint[point]]++] = point;
        }

        return rough;
    }

    /// <summary>
    /// Leaves are searched in fixed pieces, and a piece belongs to the part that has its first block.
    /// </summary>
    private NeighbourRows SearchPart(NeighbourTask task, LeafSearch search, CancellationToken cancellation)
    {
        (int start, int end) = task.ShareOf(points.Blocks.BlockCount);
        var pieces = new List<int[]>();
        for (int slot = start * Lanes; slot < end * Lanes; slot += Lanes)
        {
            int leaf = points.LeafOf(slot), before = slot - (points.FirstBlock(leaf) * Lanes);
            if (before % DistanceTile.MostQueries == 0)
            {
                int count = Math.Min(DistanceTile.MostQueries, points.Leaves[leaf].Size - before);
                pieces.Add([.. Enumerable.Range(slot, count)]);
            }
        }

        NeighbourRows rows = EmptyRows(pieces.Sum(piece => piece.Length));
        int row = 0;
        foreach (int[] slots in pieces)
        {
            if (task.Effort == NeighbourTask.Exact)
            {
                search.Everywhere(slots, cancellation);
            }
            else
            {
                search.Around(slots, SearchEffort.Numbered(task.Effort), cancellation);
            }

            search.Nearest.Write(slots, space, rows, row);
            row += slots.Length;
        }

        return rows;
    }

    private NeighbourRows SearchSample(NeighbourTask task, LeafSearch search, CancellationToken cancellation)
    {
        (int start, int end) = task.ShareOf(RecallSample.Size);
        int[] slots = Sampling.Stratified(new SeededRandom(seed), RecallSample.Size, space.Count)[start..end];
        int leaf = 0;
        foreach (ref int place in slots.AsSpan())
        {
            while (place >= points.Leaves[leaf].Start + points.Leaves[leaf].Size)
            {
                leaf++;
            }

            place += (points.FirstBlock(leaf) * Lanes) - points.Leaves[leaf].Start;
        }

        NeighbourRows rows = EmptyRows(slots.Length);
        search.Everywhere(slots, cancellation);
        search.Nearest.Write(slots, space, rows, 0);
        int[] leavesOfNeighbours = [.. rows.Neighbours.Select(point => leafOfPoint[point])];
        return rows with { Tallies = EffortTallies.Count(points, search, slots, leavesOfNeighbours) };
    }

    private NeighbourRows EmptyRows(int count) => new(
        new int[count], GC.AllocateUninitializedArray<int>(count * others),
        GC.AllocateUninitializedArray<float>(count * others), []);
}
