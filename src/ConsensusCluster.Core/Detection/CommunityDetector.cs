using System.Collections.Concurrent;

namespace ConsensusCluster.Core;

/// <summary>Finds communities in one graph. Any number of threads can call <see cref="Detect"/> at once.</summary>
/// <remarks>Keep one detector for all runs on a graph: they share its preparation and its scratch space.</remarks>
public sealed class CommunityDetector
{
    // The stream of a run's seed that draws its sample.
    private const long SampleStream = 1;

    private readonly DetectionGraph whole;
    private readonly bool isRenumbered;
    private readonly ConcurrentStack<MultilevelDetection> idle = new();

    /// <summary>Prepares a graph for detection.</summary>
    /// <param name="graph">The graph. Its weights, if any, are used.</param>
    /// <param name="threads">The most threads to prepare with; 0 means one for each core.</param>
    /// <exception cref="ArgumentException">A weight is negative or not finite.</exception>
    public CommunityDetector(Graph graph, int threads = 0)
        : this(graph, mayRenumber: true, new Parallelism(threads))
    {
    }

    internal CommunityDetector(Graph graph, bool mayRenumber, Parallelism parallelism)
    {
        isRenumbered = mayRenumber && graph.VertexCount >= LocalityOrder.FewestVertices;
        whole = DetectionGraph.Of(graph, isRenumbered, parallelism);
    }

    /// <summary>Makes one run, on the calling thread.</summary>
    /// <exception cref="ArgumentException">A setting is out of its range.</exception>
    public Partition Detect(DetectionRun run, CancellationToken cancellation = default)
    {
        if (run is not
            {
                Algorithm: >= DetectionAlgorithm.Leiden and <= DetectionAlgorithm.LabelPropagation,
                Quality: QualityFunction.Modularity or QualityFunction.ConstantPotts,
                Resolution: >= 0 and < double.PositiveInfinity,
                Iterations: > 0,
                Sample: > 0 and <= 1,
            })
        {
            throw new ArgumentException($"These settings are not valid: {run}", nameof(run));
        }

        DetectionGraph graph = run.Sample < 1
            ? whole.Sample(run.Sample, new SeededRandom(SeededRandom.Derive(run.Seed, SampleStream)), cancellation)
            : whole;
        int[] labelOfRow = run.Algorithm == DetectionAlgorithm.LabelPropagation
            ? LabelPropagation.FindLabels(graph, ShortOrder(run), cancellation)
            : Maximise(graph, run, cancellation);
        return graph.ToPartition(labelOfRow);
    }

    /// <summary>Frees the scratch space of finished runs, for the steps that follow them.</summary>
    internal void DropScratch() => idle.Clear();

    private VisitOrder ShortOrder(DetectionRun run) =>
        isRenumbered ? VisitOrder.InShortStretches(run.Seed) : VisitOrder.Plain(run.Seed);

    private int[] Maximise(DetectionGraph graph, DetectionRun run, CancellationToken cancellation)
    {
        long[] masses = graph.Degrees;
        double resolution = run.Resolution, penalty = resolution / Math.Max(1, graph.DegreeSum);
        if (run.Quality == QualityFunction.ConstantPotts)
        {
            masses = new long[masses.Length];
            Array.Fill(masses, 1);
            penalty = run.Resolution * graph.WeightScale;

            // If all degrees were equal, modularity at this resolution would be the same function.
            resolution = penalty * graph.Places.Count * graph.Places.Count / Math.Max(1, graph.DegreeSum);
        }

        VisitOrder order = isRenumbered && run is { Algorithm: DetectionAlgorithm.Leiden, FirstLevelOnly: false }
            ? VisitOrder.InLongStretches(run.Seed, resolution)
            : ShortOrder(run);
        MultilevelDetection scratch = idle.TryPop(out MultilevelDetection? used) ? used : new(whole.Rows.RowCount);
        var bottom = new Level([.. graph.Rows.Blocks], masses, graph.Places);
        int[] labels = scratch.FindLabels(bottom, run, new RunContext(penalty, order, cancellation));

        // A run that was stopped does not get here, so its half-used scratch space is dropped.
        idle.Push(scratch);
        return labels;
    }
}
