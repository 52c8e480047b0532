namespace ConsensusCluster.Core;

/// <summary>The whole job of <c>consensus scan</c>: finds the communities of a graph that hold.</summary>
public static class ScaleScan
{
    /// <summary>Runs a scan. An equal graph and options give an equal result, on every host and machine.</summary>
    /// <param name="graph">The graph. Its weights, if any, are used.</param>
    /// <param name="options">What to do; null for the defaults.</param>
    /// <param name="host">Where to make the runs and search; null for this process.</param>
    /// <param name="progress">
    /// Told of each step, run and round, and of each scale by <see cref="ScaleMeasured"/>.
    /// </param>
    /// <param name="cancellation">Stops the scan with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options cannot work.</exception>
    public static ScanResult Run(
        Graph graph,
        ScanOptions? options = null,
        JobHost? host = null,
        IProgress<PipelineEvent>? progress = null,
        CancellationToken cancellation = default) =>
        RunWithin(MemoryPlan.Available, graph, options ?? new ScanOptions(), host, progress, cancellation);

    internal static ScanResult RunWithin(
        long memory, Graph graph, ScanOptions options, JobHost? host, IProgress<PipelineEvent>? progress,
        CancellationToken cancellation)
    {
        options.Check(graph);
        var parallelism = new Parallelism(options.Threads, cancellation);
        var log = new ScanLog(progress, cancellation);
        var survey = new Survey(graph, options, host ?? JobHost.InProcess(), log, parallelism, memory);
        return options.IsByValleys ? new PointScan(survey).Run() : new GraphScan(survey).Run();
    }
}
