namespace ConsensusCluster.Core;

/// <summary>Finds communities in one graph. Any number of threads can call <see cref="Detect"/> at once.</summary>
public sealed class CommunityDetector
{
    private readonly AdjacencyRows rows;
    private readonly long[] degrees;
    private readonly long degreeSum;
    private readonly double weightScale = 1;

    /// <summary>Prepares a graph for detection.</summary>
    /// <param name="graph">The graph. Its weights, if any, are used.</param>
    /// <param name="threads">The most threads to prepare with; 0 means one for each core.</param>
    /// <exception cref="ArgumentException">A weight is negative or not finite.</exception>
    public CommunityDetector(Graph graph, int threads = 0)
    {
        if (Objection(graph) is { } objection)
        {
            throw new ArgumentException(objection, nameof(graph));
        }

        rows = graph.BothDirections(new Parallelism(threads));
        if (rows.IsWeighted)
        {
            weightScale = MakeWeightsWhole(rows);
        }

        degrees = new long[rows.RowCount];
        for (int vertex = 0; vertex < degrees.Length; vertex++)
        {
            long degree = rows.IsWeighted ? 0 : rows[vertex].Length;
            foreach (float weight in rows.WeightsOf(vertex))
            {
                degree += (long)weight;
            }

            degrees[vertex] = degree;
            degreeSum += degree;
        }
    }

    /// <summary>Makes one run, on the calling thread.</summary>
    public Partition Detect(DetectionRun run, CancellationToken cancellation = default)
    {
        if (run is not
            {
                Algorithm: DetectionAlgorithm.Leiden or DetectionAlgorithm.Louvain or DetectionAlgorithm.LabelPropagation,
                Quality: QualityFunction.Modularity or QualityFunction.ConstantPotts,
                Resolution: >= 0 and < double.PositiveInfinity,
                Iterations: > 0,
            })
        {
            throw new ArgumentException($"These settings are not valid: {run}", nameof(run));
        }

        if (run.Algorithm == DetectionAlgorithm.LabelPropagation)
        {
            return Partition.FromLabels(LabelPropagation.FindLabels(rows, run.Seed, cancellation));
        }

        long[] masses = degrees;
        double penalty = run.Resolution / Math.Max(1, degreeSum);
        if (run.Quality == QualityFunction.ConstantPotts)
        {
            masses = new long[degrees.Length];
            Array.Fill(masses, 1);
            penalty = run.Resolution * weightScale;
        }

        return Partition.FromLabels(new MultilevelDetection(new Level(rows, masses), penalty, run, cancellation).FindLabels());
    }

    /// <summary>Why communities cannot be detected in a graph, or null if they can.</summary>
    private static string? Objection(Graph graph)
    {
        for (int vertex = 0; graph.IsWeighted && vertex < graph.VertexCount; vertex++)
        {
            foreach (float weight in graph.EarlierWeights(vertex))
            {
                if (weight < 0 || !float.IsFinite(weight))
                {
                    return FormattableString.Invariant($"detection needs edge weights of 0 or more, but one is {weight}");
                }
            }
        }

        return null;
    }

    // Sums of whole numbers are exact in any order, so both ends of an aggregated edge agree on its weight.
    private static double MakeWeightsWhole(AdjacencyRows rows)
    {
        float largest = float.Epsilon;
        foreach (RowBlock block in rows.Blocks)
        {
            foreach (float weight in block.Weights.AsSpan(0, block.Starts[^1]))
            {
                largest = Math.Max(largest, weight);
            }
        }

        double scale = Math.ScaleB(1, 59 - Math.ILogB((double)largest * Math.Max(1, rows.EntryCount)));
        foreach (RowBlock block in rows.Blocks)
        {
            foreach (ref float weight in block.Weights.AsSpan(0, block.Starts[^1]))
            {
                weight = (float)Math.Max(1, Math.Round(weight * scale));
            }
        }

        return scale;
    }
}
