using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Divides points into leaves by seeded k-means, up to 32 ways at a time. Centres are fitted to a sample, in a few
/// steps: leaves need only be compact, not the best.
/// </summary>
internal sealed class LeafSplitter(PointSpace space, int leafSize, long seed)
{
    private const int MostWays = 32;
    private const int SamplePerCentre = PointBatch.Capacity / MostWays;
    private const int Steps = 3;

    private readonly int[] order = Sequence.UpTo(space.Count);
    private readonly byte[] sides = new byte[space.Count];
    private readonly Spares<PointBatch> batches = new(() => new PointBatch(space));
    private readonly Spares<PointBlocks> fittedCentres =
        new(() => new(PointBlocks.BlocksFor(MostWays), space.Dimensions));

    /// <summary>
    /// Leaves of about the given size, none empty. Only identical points make one of over twice that.
    /// </summary>
    /// <returns>The division, and its centres again as points.</returns>
    public (Division Division, PointSpace Centres) Split(Parallelism parallelism)
    {
        Leaf[] leaves = [new(0, space.Count)];
        while (leaves.Any(IsTooLarge))
        {
            Leaf[] parents = leaves;
            var children = new Leaf[parents.Length][];
            Parallelism within = parents.Length == 1 ? parallelism : parallelism with { Threads = 1 };
            parallelism.For(parents.Length, parent =>
                children[parent] = IsTooLarge(parents[parent]) ? Divide(parents[parent], within) : [parents[parent]]);
            leaves = [.. children.SelectMany(family => family)];
        }

        int dimensions = space.Dimensions;
        float[] means = new float[leaves.Length * dimensions];
        var division = new Division(order, leaves, new PointBlocks(PointBlocks.BlocksFor(leaves.Length), dimensions));
        parallelism.ForSlices(leaves.Length, Division.LeavesPerSlice, (start, end) => batches.Use(batch =>
        {
            for (int leaf = start; leaf < end; leaf++)
            {
                batch.Load(division.Members(leaf));
                batch.Mean(means.AsSpan(leaf * dimensions, dimensions));
            }
        }));
        division.Centres.Write(0, means);
        return (division, new PointSpace(means, dimensions));
    }

    private bool IsTooLarge(Leaf leaf) => leaf.Size > 2 * leafSize && !leaf.Identical;

    private Leaf[] Divide(Leaf parent, Parallelism parallelism)
    {
        // The last division is the widest, since boundaries between siblings fit better than those between cousins.
        int leaves = Parallelism.SliceCount(parent.Size, leafSize);
        int ways = leaves <= MostWays ? leaves : Math.Min(MostWays, Parallelism.SliceCount(leaves, MostWays * 2 / 3));
        int[] slots = Sequence.UpTo(ways);
        fittedCentres.Use(centres =>
        {
            batches.Use(batch => Fit(centres, slots, parent, batch));
            parallelism.ForSlices(parent.Size, PointBatch.Capacity, (start, end) => batches.Use(batch =>
            {
                batch.Load(order.AsSpan(parent.Start + start, end - start));
                NoteSides(batch.Assign(centres, slots), parent.Start + start);
            }));
        });
        Leaf[] children = SortBySide(parent, ways);
        return children.Length > 1 ? children : SetCopiesApart(parent);
    }

    private void Fit(PointBlocks centres, int[] slots, Leaf parent, PointBatch batch)
    {
        var random = new SeededRandom(SeededRandom.Derive(seed, (long)BitHash.Pack(parent.Start, parent.Size)));
        int[] sample = Sampling.Stratified(random, Math.Min(parent.Size, slots.Length * SamplePerCentre), parent.Size);
        foreach (ref int point in sample.AsSpan())
        {
            point = order[parent.Start + point];
        }

        batch.Load(sample);
        int[] seeds = Sampling.Stratified(random, slots.Length, sample.Length);
        float[] rows = new float[seeds.Length * space.Dimensions];
        for (int centre = 0; centre < seeds.Length; centre++)
        {
            batch.Row(seeds[centre]).CopyTo(rows.AsSpan(centre * space.Dimensions));
        }

        centres.Write(0, rows);
        for (int step = 0; step < Steps; step++)
        {
            batch.Assign(centres, slots);
            batch.MoveToMeans(rows);
            centres.Write(0, rows);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NoteSides(ReadOnlySpan<int> nearest, int start)
    {
        for (int i = 0; i < nearest.Length; i++)
        {
            sides[start + i] = (byte)nearest[i];
        }
    }

    /// <summary>
    /// Where k-means finds nothing to divide, most points are the same. This parts them from the rest.
    /// </summary>
    private Leaf[] SetCopiesApart(Leaf parent)
    {
        float[] common = new float[space.Dimensions], row = new float[space.Dimensions];
        space.Read(order.AsSpan(parent.Start + (parent.Size / 2), 1), common);
        for (int at = parent.Start; at < parent.Start + parent.Size; at++)
        {
            space.Read(order.AsSpan(at, 1), row);
            float squared = 0;
            for (int feature = 0; feature < row.Length; feature++)
            {
                squared += (row[feature] - common[feature]) * (row[feature] - common[feature]);
            }

            sides[at] = (byte)Math.Sign(squared);
        }

        Leaf[] children = SortBySide(parent, 2);
        children[0] = children[0] with { Identical = IsTooLarge(children[0]) };
        return children;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Leaf[] SortBySide(Leaf parent, int ways)
    {
        ReadOnlySpan<byte> sideOf = sides.AsSpan(parent.Start, parent.Size);
        Span<int> next = stackalloc int[ways];
        foreach (byte side in sideOf)
        {
            next[side]++;
        }

        var children = new List<Leaf>(ways);
        for (int side = 0, start = parent.Start; side < ways; side++)
        {
            if (next[side] > 0)
            {
                children.Add(new Leaf(start, next[side]));
            }

            (next[side], start) = (start, start + next[side]);
        }

        int[] members = order[parent.Start..(parent.Start + parent.Size)];
        for (int i = 0; i < members.Length; i++)
        {
            order[next[sideOf[i]]++] = members[i];
        }

        return [.. children];
    }
}
