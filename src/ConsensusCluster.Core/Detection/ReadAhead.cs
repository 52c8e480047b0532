using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Prefetching with plain loads: the rows of the next few vertices are touched together, so that their cache misses
/// overlap. It changes no result.
/// </summary>
internal static class ReadAhead
{
    private const int Group = 16;

    // Fewer rows than this stay in the cache anyway.
    private const int FewestBlocks = 4;

    /// <summary>Call it at each position of a walk through the vertices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void At(int position, ReadOnlySpan<int> vertices, RowBlock[] blocks)
    {
        if ((position & (Group - 1)) == 0 && blocks.Length >= FewestBlocks)
        {
            _ = Touch(vertices.Slice(position, Math.Min(Group, vertices.Length - position)), blocks);
        }
    }

    // Returning what was read, from a method that is not inlined, keeps the compiler from dropping the loads.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static float Touch(ReadOnlySpan<int> vertices, RowBlock[] blocks)
    {
        int targets = 0;
        float weights = 0;
        foreach (int vertex in vertices)
        {
            var row = new Row(blocks, vertex);
            if (row.Neighbours.Length > 0)
            {
                targets ^= row.Neighbours[0] ^ row.Neighbours[row.Neighbours.Length >> 1] ^ row.Neighbours[^1];
            }

            if (row.Weights.Length > 0)
            {
                weights += row.Weights[0] + row.Weights[row.Weights.Length >> 1] + row.Weights[^1];
            }
        }

        return targets + weights;
    }
}
