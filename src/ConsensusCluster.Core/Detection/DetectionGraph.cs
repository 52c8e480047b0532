namespace ConsensusCluster.Core;

/// <summary>A graph as the runs read it: each edge in both its rows, with whole and positive weights.</summary>
internal sealed class DetectionGraph
{
    private DetectionGraph(AdjacencyRows rows, double weightScale, int[] rowOfVertex, Parallelism parallelism)
    {
        (Rows, WeightScale, RowOfVertex) = (rows, weightScale, rowOfVertex);
        long[] degrees = Degrees = new long[rows.RowCount];
        long degreeSum = 0;
        parallelism.ForSlices(rows.RowCount, AdjacencyRows.BlockSize, (first, end) =>
        {
            long sum = 0;
            for (int row = first; row < end; row++)
            {
                long degree = rows.IsWeighted ? 0 : rows[row].Length;
                foreach (float weight in rows.WeightsOf(row))
                {
                    degree += (long)weight;
                }

                sum += degrees[row] = degree;
            }

            Interlocked.Add(ref degreeSum, sum);
        });
        DegreeSum = degreeSum;
    }

    public AdjacencyRows Rows { get; }

    /// <summary>What the given weights were multiplied by to make them whole.</summary>
    public double WeightScale { get; }

    /// <summary>The row of each of the given graph's vertices, or -1 for one that is left out.</summary>
    public int[] RowOfVertex { get; }

    /// <summary>The sum of each row's weights.</summary>
    public long[] Degrees { get; }

    public long DegreeSum { get; }

    /// <param name="graph">The graph.</param>
    /// <param name="renumber">Whether the rows come in the <see cref="LocalityOrder"/>, or else the graph's.</param>
    /// <param name="parallelism">How to share the work.</param>
    /// <exception cref="ArgumentException">A weight is negative or not finite.</exception>
    public static DetectionGraph Of(Graph graph, bool renumber, Parallelism parallelism)
    {
        double scale = graph.IsWeighted ? WholeWeights.ScaleFor(graph) : 1;
        AdjacencyRows rows = graph.BothDirections(parallelism);
        int[] order = renumber ? LocalityOrder.Find(rows) : Sequence.UpTo(graph.VertexCount);
        int[] rowOfVertex = Sequence.Invert(order);
        if (renumber)
        {
            rows = Induce(rows, order, rowOfVertex, parallelism);
        }

        if (rows.IsWeighted)
        {
            WholeWeights.Apply(rows, scale, parallelism);
        }

        return new DetectionGraph(rows, scale, rowOfVertex, parallelism);
    }

    /// <summary>The subgraph of a share of the vertices, drawn without replacement. Rows keep their order.</summary>
    public DetectionGraph Sample(double share, SeededRandom random, CancellationToken cancellation)
    {
        int count = Rows.RowCount;
        int[] kept = new int[Math.Min(count, Math.Max(1, (int)Math.Round(share * count)))], newRowOf = new int[count];

        // Selection sampling: Knuth, The Art of Computer Programming, volume 2, algorithm 3.4.2 S.
        for (int row = 0, taken = 0; row < count; row++)
        {
            newRowOf[row] = -1;
            if (random.Next(count - row) < kept.Length - taken)
            {
                kept[newRowOf[row] = taken++] = row;
            }
        }

        var serial = new Parallelism(1, cancellation);
        AdjacencyRows rows = Induce(Rows, kept, newRowOf, serial);
        return new DetectionGraph(rows, WeightScale, Sequence.Gather(newRowOf, RowOfVertex), serial);
    }

    /// <summary>Copies the kept rows, in that order and under their new numbers, without edges to the others.</summary>
    private static AdjacencyRows Induce(AdjacencyRows rows, int[] kept, int[] newRowOf, Parallelism parallelism)
    {
        RowBlock[] old = [.. rows.Blocks];
        var blocks = new RowBlock[Parallelism.SliceCount(kept.Length, AdjacencyRows.BlockSize)];
        parallelism.ForSlices(kept.Length, AdjacencyRows.BlockSize, (first, end) =>
            blocks[first >> AdjacencyRows.BlockBits] = InduceBlock(old, kept.AsSpan(first..end), newRowOf));
        return new AdjacencyRows(kept.Length, blocks);
    }

    private static RowBlock InduceBlock(RowBlock[] old, ReadOnlySpan<int> kept, int[] newRowOf)
    {
        int room = 0, count = 0;
        foreach (int row in kept)
        {
            room = checked(room + new Row(old, row).Neighbours.Length);
        }

        int[] starts = new int[kept.Length + 1], targets = GC.AllocateUninitializedArray<int>(room);
        float[]? weights = old[0].Weights is null ? null : GC.AllocateUninitializedArray<float>(room);
        for (int row = 0; row < kept.Length; row++)
        {
            ReadAhead.At(row, kept, old);
            starts[row + 1] = count = CopyRow(old, kept[row], newRowOf, targets, weights, count);
        }

        return new RowBlock(starts, targets, weights);
    }

    private static int CopyRow(RowBlock[] old, int vertex, int[] newRowOf, int[] targets, float[]? weights, int count)
    {
        var row = new Row(old, vertex);
        for (int i = 0; i < row.Neighbours.Length; i++)
        {
            int target = targets[count] = newRowOf[row.Neighbours[i]];
            weights?[count] = row.Weights[i];
            count += target >= 0 ? 1 : 0;
        }

        return count;
    }
}
