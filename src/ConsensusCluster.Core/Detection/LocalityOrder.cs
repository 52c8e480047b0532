namespace ConsensusCluster.Core;

/// <summary>
/// Lists vertices so that neighbours tend to stand close together, and their labels share cache lines. It is a
/// breadth-first order, restarted every hundred or so vertices beside the oldest open edge: small balls stay compact
/// where the front of one long search grows wide.
/// </summary>
internal static class LocalityOrder
{
    /// <summary>The labels of a smaller graph fit the cache in any order.</summary>
    public const int FewestVertices = 1 << 15;

    private const int BallSize = 128;

    public static int[] Find(AdjacencyRows rows)
    {
        int count = rows.RowCount, filled = 0;
        RowBlock[] blocks = [.. rows.Blocks];

        // Each neighbour is written, and kept if it is new, so the list needs a place to spare.
        int[] order = new int[count + 1];
        bool[] placed = new bool[count];
        for (int root = 0, anchor = 0; root < count; root++)
        {
            GrowBall(root);
            for (; anchor < filled; anchor++)
            {
                ReadAhead.At(anchor, order.AsSpan(0, filled), blocks);
                foreach (int neighbour in new Row(blocks, order[anchor]).Neighbours)
                {
                    if (!placed[neighbour])
                    {
                        GrowBall(neighbour);
                    }
                }
            }
        }

        return order[..count];

        void GrowBall(int centre)
        {
            int start = filled, end = filled;
            order[end] = centre;
            end += placed[centre] ? 0 : 1;
            placed[centre] = true;
            for (int next = start; next < end && end - start < BallSize; next++)
            {
                foreach (int neighbour in new Row(blocks, order[next]).Neighbours)
                {
                    order[end] = neighbour;
                    end += placed[neighbour] ? 0 : 1;
                    placed[neighbour] = true;
                }
            }

            filled = end;
        }
    }
}
