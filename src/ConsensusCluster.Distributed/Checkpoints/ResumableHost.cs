using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Gives a host checkpoints.</summary>
public static class Checkpointing
{
    /// <summary>
    /// A host that saves each detection run and each round in a folder, and goes on from what the folder holds. The
    /// job that resumes must be the same, but may run on another host.
    /// </summary>
    /// <param name="host">Does the work. It stays the caller's to dispose.</param>
    /// <param name="folder">Made if need be. Give each job its own.</param>
    /// <param name="log">Hears what was resumed.</param>
    /// <exception cref="ClusterSetupException">The folder cannot be written.</exception>
    public static JobHost WithCheckpoints(this JobHost host, string folder, ClusterLog? log = null) =>
        new ResumableHost(host, new CheckpointFolder(folder, log ?? ((_, _, _) => { })));
}

/// <summary>Puts checkpoints around another host's neighbour graph, detection runs and searches.</summary>
internal sealed class ResumableHost(JobHost inner, CheckpointFolder folder) : JobHost
{
    private (int Threads, ResumableDetection Host)? detection;

    internal override bool HasWorkers => inner.HasWorkers;

    internal override void Begin(JobOutline job)
    {
        folder.Begin(job);
        inner.Begin(job);
    }

    internal override NeighbourGraph Neighbours(
        PointSet points, NeighbourOptions options, Action<int>? progress, CancellationToken cancellation)
    {
        string key = GraphCheckpoint.Key(points, options), file = folder.FileOf("graph", key);
        bool isSaved = File.Exists(file);
        folder.BeforeWork(isSaved);
        if (isSaved)
        {
            NeighbourGraph saved = GraphCheckpoint.Read(file, key);
            folder.Log("resumed_graph", $"took the neighbour graph from {file}", ("file", file));
            return saved;
        }

        NeighbourGraph found = inner.Neighbours(points, options, progress, cancellation);
        GraphCheckpoint.Write(file, key, found);
        return found;
    }

    // Kept, since it judges the folder as it was at the start.
    internal override IDetectionHost Detection(int threads)
    {
        if (detection?.Threads != threads)
        {
            detection = (threads, new ResumableDetection(inner.Detection(threads), folder, threads));
        }

        return detection.Value.Host;
    }

    internal override void EndRuns() => inner.EndRuns();

    internal override Partition[] Join(
        Landscape landscape, IReadOnlyList<Partition> runs, int[][] islands, Parallelism parallelism) =>
        inner.Join(landscape, runs, islands, parallelism);

    internal override ISearchHost Searches(int threads, string job) =>
        new CheckpointingHost(inner.Searches(threads, job), folder, job);

    internal override IEdgeStore Hold(EdgeSource source, int inputCount, Parallelism parallelism) =>
        inner.Hold(source, inputCount, parallelism);
}
