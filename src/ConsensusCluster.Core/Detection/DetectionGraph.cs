namespace ConsensusCluster.Core;

/// <summary>
/// A graph as the runs read it: each edge in both its rows, with whole and positive weights, and no row for a vertex
/// without edges.
/// </summary>
internal sealed class DetectionGraph
{
    private const int Absent = int.MinValue;

    // For a vertex without a row, the complement of its place, or Absent if a sample left it out.
    private readonly int[] rowOfVertex;

    private DetectionGraph(
        AdjacencyRows rows, Places places, double weightScale, int[] rowOfVertex, Parallelism parallelism)
    {
        (Rows, Places, WeightScale, this.rowOfVertex) = (rows, places, weightScale, rowOfVertex);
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

    /// <summary>Where the rows stand among the vertices that have none.</summary>
    public Places Places { get; }

    /// <summary>The sum of each row's weights.</summary>
    public long[] Degrees { get; }

    public long DegreeSum { get; }

    /// <param name="graph">The graph.</param>
    /// <param name="renumber">Whether the rows come in the <see cref="LocalityOrder"/>, or else the graph's.</param>
    /// <param name="parallelism">How to share the work.</param>
    /// <exception cref="ArgumentException">A weight is negative or not finite.</exception>
    public static DetectionGraph Of(Graph graph, bool renumber, Parallelism parallelism)
    {
        double scale = graph.IsWeighted ? WholeWeights.ScaleFor(graph, parallelism) : 1;
        AdjacencyRows rows = graph.BothDirections(parallelism);
        int[] order = renumber ? LocalityOrder.Find(rows) : Sequence.UpTo(graph.VertexCount);
        (int[] rowOfVertex, Places places) = NumberRows(rows, ref order, parallelism);
        if (renumber || order.Length < places.Count)
        {
            rows = Induce(rows, order, rowOfVertex, parallelism);
        }

        if (rows.IsWeighted)
        {
            WholeWeights.Apply(rows, scale, parallelism);
        }

        return new DetectionGraph(rows, places, scale, rowOfVertex, parallelism);
    }

    /// <summary>The subgraph of a share of the vertices, drawn without replacement. Rows keep their order.</summary>
    public DetectionGraph Sample(double share, SeededRandom random, CancellationToken cancellation)
    {
        int count = Places.Count, wanted = Math.Min(count, Math.Max(1, (int)Math.Round(share * count)));
        int[] newOfPlace = new int[count], newRowOf = new int[Rows.RowCount];
        List<int> kept = new(Math.Min(wanted, Rows.RowCount)), keptPlaces = new(kept.Capacity);

        // Each place in turn is taken with the chance that leaves exactly the wanted number.
        for (int place = 0, row = 0, taken = 0; place < count; place++)
        {
            bool isTaken = random.Next(count - place) < wanted - taken;
            newOfPlace[place] = isTaken ? ~taken++ : Absent;
            if (row < Rows.RowCount && Places[row] == place)
            {
                newRowOf[row] = isTaken ? kept.Count : Absent;
                if (isTaken)
                {
                    kept.Add(row);
                    keptPlaces.Add(taken - 1);
                }

                row++;
            }
        }

        var serial = new Parallelism(1, cancellation);
        return new DetectionGraph(
            Induce(Rows, [.. kept], newRowOf, serial),
            new Places(wanted, kept.Count < wanted ? [.. keptPlaces] : null),
            WeightScale,
            Array.ConvertAll(rowOfVertex, row => row >= 0 ? newRowOf[row] : newOfPlace[~row]),
            serial);
    }

    /// <summary>The partition of the given graph's vertices in which rows have these labels.</summary>
    public Partition ToPartition(int[] labelOfRow)
    {
        int[] labels = Sequence.Gather(labelOfRow, rowOfVertex);
        if (Places.Count == labels.Length)
        {
            return Partition.FromLabels(labels);
        }

        // A negative label now means absent, so a vertex that is alone needs one of its own.
        for (int vertex = 0, unused = Rows.RowCount; vertex < labels.Length; vertex++)
        {
            labels[vertex] = rowOfVertex[vertex] is < 0 and not Absent ? unused++ : labels[vertex];
        }

        return Partition.FromPartialLabels(labels);
    }

    // Takes the vertices without edges out of the order.
    private static (int[] RowOfVertex, Places Places) NumberRows(
        AdjacencyRows rows, ref int[] order, Parallelism parallelism)
    {
        int[] all = order, rowOfVertex = new int[all.Length];
        int lone = 0;
        parallelism.ForSlices(all.Length, Sequence.Slice, (start, end) =>
        {
            int inSlice = 0;
            for (int place = start; place < end; place++)
            {
                rowOfVertex[all[place]] = place;
                inSlice += rows[place].IsEmpty ? 1 : 0;
            }

            Interlocked.Add(ref lone, inSlice);
        });
        if (lone == 0)
        {
            return (rowOfVertex, new Places(all.Length));
        }

        order = new int[all.Length - lone];
        int[] places = new int[order.Length];
        for (int place = 0, row = 0; place < all.Length; place++)
        {
            int vertex = all[place];
            rowOfVertex[vertex] = rows[vertex].IsEmpty ? ~place : row;
            if (rowOfVertex[vertex] >= 0)
            {
                (order[row], places[row]) = (vertex, place);
                row++;
            }
        }

        return (rowOfVertex, new Places(all.Length, places));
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
