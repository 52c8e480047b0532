namespace ConsensusCluster.Core;

/// <summary>Sums the weight of edges by the label at their far end: the inner loop of every detection step.</summary>
internal sealed class LinkTally(int labelCount)
{
    private readonly long[] weights = new long[labelCount];
    private readonly int[] seen = new int[labelCount + 1];
    private int seenCount;

    public long this[int label] => weights[label];

    /// <summary>Adds the edges of a vertex. Their weights must be whole and positive.</summary>
    public void Add(AdjacencyRows rows, int vertex, int[] labels)
    {
        ReadOnlySpan<int> row = rows[vertex];
        long[] sums = weights;
        int[] list = seen;
        int count = seenCount;

        // Every label is written to the list and only a new one is kept, since a branch here cannot be predicted.
        if (rows.IsWeighted)
        {
            ReadOnlySpan<float> rowWeights = rows.WeightsOf(vertex);
            for (int i = 0; i < row.Length; i++)
            {
                int label = labels[row[i]];
                long sum = sums[label];
                sums[label] = sum + (long)rowWeights[i];
                list[count] = label;
                count += sum == 0 ? 1 : 0;
            }
        }
        else
        {
            foreach (int neighbour in row)
            {
                int label = labels[neighbour];
                long sum = sums[label];
                sums[label] = sum + 1;
                list[count] = label;
                count += sum == 0 ? 1 : 0;
            }
        }

        seenCount = count;
    }

    /// <summary>Ends the tally and lists its labels. The caller must <see cref="Take"/> each before the next one starts.</summary>
    public ReadOnlySpan<int> Finish()
    {
        ReadOnlySpan<int> labels = seen.AsSpan(0, seenCount);
        seenCount = 0;
        return labels;
    }

    /// <summary>Returns a label's sum and resets it.</summary>
    public long Take(int label)
    {
        long sum = weights[label];
        weights[label] = 0;
        return sum;
    }
}
