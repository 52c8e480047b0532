using System.Runtime.CompilerServices;
using static ConsensusCluster.Core.PointBlocks;

namespace ConsensusCluster.Core;

/// <summary>
/// Lists the leaves whose centres lie nearest to a point, without measuring all: the centres are themselves divided
/// into groups, and only the nearest groups are opened. One for each thread.
/// </summary>
internal sealed class NearbyLeaves(LeafPoints groups)
{
    /// <summary>Groups are opened until they hold so many times the leaves wanted, and so many more.</summary>
    private const int PoolFactor = 4, LeastPool = 256;

    private readonly Ranking nearGroups = new(), pool = new();
    private readonly float[] distances =
        new float[BlocksFor(Math.Max(groups.Leaves.Length, groups.Leaves.Max(group => group.Size))) * Lanes];

    /// <summary>
    /// Up to so many leaves with their squared distances, nearest first. The next call overwrites them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Ranked> Of(ref float point, int count)
    {
        DistanceTile.MeasureOne(ref point, groups.Centres, 0, distances.AsSpan(0, groups.Centres.BlockCount * Lanes));
        nearGroups.Clear();
        for (int group = 0; group < groups.Leaves.Length; group++)
        {
            nearGroups.Add(group, distances[group]);
        }

        pool.Clear();
        foreach ((int group, _) in nearGroups.Sort())
        {
            int first = groups.FirstBlock(group), size = groups.Leaves[group].Size;
            DistanceTile.MeasureOne(ref point, groups.Blocks, first, distances.AsSpan(0, BlocksFor(size) * Lanes));
            ReadOnlySpan<int> leaves = groups.PointInSlot.AsSpan(first * Lanes, size);
            for (int i = 0; i < leaves.Length; i++)
            {
                pool.Add(leaves[i], distances[i]);
            }

            if (pool.Count >= LeastPool + (PoolFactor * count))
            {
                break;
            }
        }

        return pool.Sort()[..Math.Min(count, pool.Count)];
    }
}
