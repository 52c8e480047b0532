namespace ConsensusCluster.Core;

/// <summary>How much the inputs of a search differ, which decides the memory of searching and assessing.</summary>
/// <param name="Signatures">The distinct rows of labels.</param>
/// <param name="Labels">The communities of two or more, over all inputs.</param>
/// <param name="LabelBytes">The bytes of a label in a row.</param>
/// <param name="CrossingShare">The share of the edges whose ends have different rows, and so do not fold.</param>
/// <param name="CountsPerLabel">The bytes of count tables for each label of a signature.</param>
internal sealed record InputVariety(
    double Signatures, double Labels, int LabelBytes, double CrossingShare, double CountsPerLabel = 0)
{
    // What the search and the assessment keep for a vertex that does not fold, and for a signature beside its row.
    private const double BytesPerVertex = 90, BytesPerSignature = 110;

    // An edge between folded vertices as it is collected in both directions, and then sorted.
    private const double BytesPerCrossingEdge = 20;

    // In noise it ends between fragments, and is a link of the census, which is summed from one copy into another.
    private const double CensusBytesPerCrossingEdge = 50, CensusBytesPerSignature = 110;

    // The index of runners-up. Each thread also tallies every label, and marks every vertex while it sorts rows.
    private const double BytesPerLabel = 18, ThreadBytesPerLabel = 4, ThreadBytesPerVertex = 2;

    // Where a quarter of the labels stray at random, each stray takes a place in a table that is a third full.
    private const double NoisyCountsPerLabel = 8;

    private const int SampledEdges = 4096, VerticesForEachSampled = 16;

    /// <summary>The worst runs of one kind: no two vertices have the same labels.</summary>
    public static InputVariety OfDisagreeingRuns(long linkedVertices) =>
        new(linkedVertices, 0, LabelArray.WidthFor((int)Math.Min(linkedVertices / 2, ushort.MaxValue)), 1);

    /// <summary>The worst of another: they agree, on communities of two.</summary>
    public static InputVariety OfPairingRuns(long linkedVertices, long runs) =>
        new(linkedVertices / 2.0, runs * linkedVertices / 2.0, LabelArray.WidthFor((int)(linkedVertices / 2)), 0);

    /// <summary>The most that given partitions can differ, without a look at their labels.</summary>
    public static InputVariety AtMost(IReadOnlyList<Partition> inputs) => new(
        inputs[0].VertexCount, inputs.Sum(input => (double)input.Codes.Sizes.Length),
        inputs.Max(input => input.Codes.OfVertex.Width), 1, NoisyCountsPerLabel);

    /// <summary>Judged from samples. One of vertices has a larger share of distinct rows than the whole.</summary>
    public static InputVariety Sampled(IReadOnlyList<Partition> inputs, Graph? graph)
    {
        int vertices = inputs[0].VertexCount, sampled = Parallelism.SliceCount(vertices, VerticesForEachSampled);
        var random = new SeededRandom(0);
        ulong[] rows = new ulong[sampled];
        for (int i = 0; i < sampled; i++)
        {
            int start = i * VerticesForEachSampled;
            rows[i] = HashOfRow(inputs, start + random.Next(Math.Min(VerticesForEachSampled, vertices - start)));
        }

        Array.Sort(rows);
        int distinct = Enumerable.Range(0, sampled).Count(i => i == 0 || rows[i] != rows[i - 1]);
        InputVariety most = AtMost(inputs);
        return most with
        {
            Signatures = Math.Min(vertices, (double)distinct * VerticesForEachSampled),
            CrossingShare = graph is null ? 1 : SampleCrossings(inputs, graph, random),

            // Among few labels a community's table is a plain array, however many members stray.
            CountsPerLabel = Math.Min(NoisyCountsPerLabel, most.Labels * most.Labels / inputs.Count / vertices),
        };
    }

    public double BytesToSearch(long vertices, long edges, long inputs, int threads)
    {
        double rounds = (vertices * (BytesPerVertex + (threads * ThreadBytesPerVertex)))
            + (Signatures * (BytesPerSignature + (inputs * Math.Max(2 * LabelBytes, LabelBytes + CountsPerLabel))))
            + (edges * CrossingShare * BytesPerCrossingEdge)
            + (Labels * (BytesPerLabel + (threads * ThreadBytesPerLabel)));
        double census = (Signatures * (CensusBytesPerSignature + (inputs * LabelBytes)))
            + (edges * CrossingShare * CensusBytesPerCrossingEdge);
        return Math.Max(rounds, census);
    }

    private static double SampleCrossings(IReadOnlyList<Partition> inputs, Graph graph, SeededRandom random)
    {
        double edges = 0, crossing = 0;
        for (int sample = 0; sample < SampledEdges && graph.EdgeCount > 0; sample++)
        {
            int vertex = random.Next(graph.VertexCount);
            ReadOnlySpan<int> row = graph.Earlier[vertex];
            if (!row.IsEmpty)
            {
                bool areTwins = HashOfRow(inputs, vertex) == HashOfRow(inputs, row[random.Next(row.Length)])
                    && 2 * inputs.Count(input => input.Codes.OfVertex[vertex] == PartitionCodes.Alone) < inputs.Count;
                edges += row.Length;
                crossing += areTwins ? 0 : row.Length;
            }
        }

        return edges == 0 ? 1 : crossing / edges;
    }

    private static ulong HashOfRow(IReadOnlyList<Partition> inputs, int vertex)
    {
        ulong hash = 0;
        for (int input = 0; input < inputs.Count; input++)
        {
            hash = BitHash.Scramble(hash + BitHash.Golden + (ulong)inputs[input].Codes.OfVertex[vertex]);
        }

        return hash;
    }
}
