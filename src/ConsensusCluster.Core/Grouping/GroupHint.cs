namespace ConsensusCluster.Core;

/// <summary>A quick look at whether grouping would matter, on a fixed sample of the inputs and the vertices.</summary>
internal static class GroupHint
{
    private const int LeastInputs = 16;
    private const int LeastVertices = 2048;
    private const int VerticesForEachSampled = 32;
    private const long LeastSteps = 1_500_000;

    // Among similar runs some lie a little apart by chance. That is not worth a word.
    private const double LeastContrast = 1.5;
    private const double LeastOutlierDistance = 0.2;

    /// <summary>
    /// Whether <see cref="InputGroups.Auto"/> splits the sample into groups that lie clearly apart. Beyond a fixed
    /// few milliseconds, this takes a fraction of a step for each label of the ensemble.
    /// </summary>
    public static bool SeemsDivided(Ensemble ensemble)
    {
        SignatureIndex index = ensemble.Signatures;
        int inputCount = index.Table.InputCount;
        if (inputCount < 3)
        {
            return false;
        }

        int mostRows = Math.Max(LeastVertices, ensemble.VertexCount / VerticesForEachSampled);
        int[] counts = index.Table.Count <= mostRows ? index.Counts : SampleCounts(index, mostRows);
        long steps = Math.Max(LeastSteps, (long)ensemble.VertexCount * inputCount / 16);
        int affordable = (int)Math.Sqrt(2.0 * steps / Math.Clamp(index.Table.Count, LeastVertices / 4, mostRows));

        // Columns are sorted by content, so an even spread of them does not depend on the order of the inputs.
        int[] columns = new int[Math.Min(inputCount, Math.Max(LeastInputs, affordable))];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = i * inputCount / columns.Length;
        }

        double[][] distances = new InputPairs(index.Table, columns, counts).SplitJoinShares(new Parallelism(1));
        IReadOnlyList<int[]> groups = new InputGroups(distances, Sequence.UpTo(columns.Length)).Auto().Groups;
        return groups.Count > 1 && StandsApart(
            groups[0], distances, InputGroups.IsSubstantial(groups[1], columns.Length) ? 0 : LeastOutlierDistance);
    }

    private static int[] SampleCounts(SignatureIndex index, int sampleSize)
    {
        int[] counts = new int[index.Table.Count];
        var random = new SeededRandom(0);
        long vertexCount = index.OfVertex.Length;
        for (int stratum = 0; stratum < sampleSize; stratum++)
        {
            int start = (int)(stratum * vertexCount / sampleSize);
            int end = (int)((stratum + 1) * vertexCount / sampleSize);
            counts[index.OfVertex[start + random.Next(end - start)]]++;
        }

        return counts;
    }

    private static bool StandsApart(int[] group, double[][] distances, double leastDistance)
    {
        double within = 0, toAll = 0;
        foreach (int member in group)
        {
            foreach (double distance in distances[member])
            {
                toAll += distance;
            }

            foreach (int other in group)
            {
                within += distances[member][other];
            }
        }

        double meanWithin = within / group.Length / (group.Length - 1);
        double meanToOthers = (toAll - within) / group.Length / (distances.Length - group.Length);
        return meanToOthers >= Math.Max(leastDistance, LeastContrast * meanWithin);
    }
}
