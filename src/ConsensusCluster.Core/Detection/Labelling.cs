namespace ConsensusCluster.Core;

/// <summary>Steps on a bare array that holds a label for each vertex.</summary>
internal static class Labelling
{
    /// <summary>Renumbers the labels 0, 1, 2, ... by first appearance and returns how many there are.</summary>
    public static int Compact(Span<int> labels, int bound)
    {
        int[] numberPlusOne = new int[bound];
        int count = 0;
        foreach (ref int label in labels)
        {
            if (numberPlusOne[label] == 0)
            {
                numberPlusOne[label] = ++count;
            }

            label = numberPlusOne[label] - 1;
        }

        return count;
    }

    /// <summary>Labels each connected piece of each community by its first vertex.</summary>
    public static int[] ConnectedPieces(Level level, ReadOnlySpan<int> labels)
    {
        var pieces = new DisjointSets(labels.Length);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            foreach (int neighbour in new Row(level.Blocks, vertex).Neighbours)
            {
                if (neighbour < vertex && labels[neighbour] == labels[vertex])
                {
                    pieces.Join(vertex, neighbour);
                }
            }
        }

        return pieces.Labels();
    }
}
