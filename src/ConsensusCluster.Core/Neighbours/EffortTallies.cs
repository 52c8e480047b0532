using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ConsensusCluster.Core.SearchEffort;

namespace ConsensusCluster.Core;

/// <summary>
/// What each effort would find and cost, worked out from points whose true neighbours are known. It takes their radii
/// as final from the start, whereas a search's only shrink to that, so a search finds a little more.
/// </summary>
internal static class EffortTallies
{
    /// <summary>
    /// For each effort the true neighbours that it finds, and then for each the distances that it measures.
    /// </summary>
    /// <param name="points">All points.</param>
    /// <param name="search">A search that has just been exact for the slots.</param>
    /// <param name="slots">The points to count for.</param>
    /// <param name="leavesOfNeighbours">For each of them in turn, the leaf of each true neighbour.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long[] Count(LeafPoints points, LeafSearch search, int[] slots, int[] leavesOfNeighbours)
    {
        long[] tallies = new long[2 * SearchEffort.Count];
        Span<long> found = tallies.AsSpan(0, SearchEffort.Count), measured = tallies.AsSpan(SearchEffort.Count);
        float[] toCentres = new float[points.Centres.BlockCount * PointBlocks.Lanes];
        int others = leavesOfNeighbours.Length / slots.Length;
        for (int query = 0; query < slots.Length; query++)
        {
            ReadOnlySpan<int> wanted = leavesOfNeighbours.AsSpan(query * others, others);
            int home = points.LeafOf(slots[query]);
            found[0] += wanted.Count(home);
            measured[0] += search.Nearest.WorthMeeting(home);

            DistanceTile.MeasureOne(ref points.Blocks[slots[query]], points.Centres, 0, toCentres);
            float radiusFactor = RadiusFactor(Vector128.Create(search.Nearest.Limits[query]))[0];
            ReadOnlySpan<Ranked> candidates =
                search.Nearby.Of(ref points.Centres[home], new SearchEffort(Widths - 1, 0).Candidates);
            for (int rank = 0, width = 0; rank < candidates.Length; rank++)
            {
                width += rank == new SearchEffort(width, 0).Candidates ? 1 : 0;
                (int leaf, float squared) = candidates[rank];
                float further = toCentres[leaf] - toCentres[home];
                int depth = further > 0 ? DepthFor(further / (radiusFactor * CentreFactor(squared))) : 0;
                if (leaf != home && depth < Depths)
                {
                    int first = new SearchEffort(width, depth).Number;
                    found[first] += wanted.Count(leaf);
                    measured[first] += search.Nearest.WorthMeeting(leaf);
                }
            }
        }

        Accumulate(found);
        Accumulate(measured);
        return tallies;
    }

    /// <summary>Adds what an effort is the first to reach to all that are at least as wide and as deep.</summary>
    private static void Accumulate(Span<long> grid)
    {
        for (int number = 0; number < grid.Length; number++)
        {
            grid[number] += number % Depths > 0 ? grid[number - 1] : 0;
        }

        for (int number = Depths; number < grid.Length; number++)
        {
            grid[number] += grid[number - Depths];
        }
    }
}
