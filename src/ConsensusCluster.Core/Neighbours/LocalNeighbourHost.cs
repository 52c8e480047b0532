namespace ConsensusCluster.Core;

/// <summary>Searches in this process, a task on each thread. It holds its index, so make one for each search.</summary>
internal sealed class LocalNeighbourHost : INeighbourHost
{
    private (PointSet Points, NeighbourOptions Options, NeighbourIndex Index)? latest;

    public void Search(
        PointSet points,
        NeighbourOptions options,
        IReadOnlyList<NeighbourTask> tasks,
        Action<NeighbourRows> onFinished,
        CancellationToken cancellation)
    {
        var parallelism = new Parallelism(options.Threads, cancellation);
        if (latest is not { } kept || kept.Points != points || kept.Options != options)
        {
            latest = kept = (points, options, new NeighbourIndex(points, options, parallelism));
        }

        parallelism.For(tasks.Count, task => onFinished(kept.Index.Search(tasks[task], cancellation)));
    }
}
