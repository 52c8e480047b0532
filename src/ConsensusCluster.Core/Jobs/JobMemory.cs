namespace ConsensusCluster.Core;

/// <summary>Describes a job to the <see cref="MemoryPlan"/>, before its first step.</summary>
internal static class JobMemory
{
    /// <summary>The threads with which the job fits.</summary>
    /// <param name="job">Its inputs.</param>
    /// <param name="options">Its options.</param>
    /// <param name="hasWorkers">Whether other processes search neighbours, make the runs and hold the edges.</param>
    /// <exception cref="ArgumentException">It does not fit even with one.</exception>
    public static int Threads(JobInputs job, JobOptions options, bool hasWorkers) =>
        MemoryPlan.Threads(Estimate(job, options) with { HasWorkers = hasWorkers }, options.Threads);

    internal static MemoryEstimate Estimate(JobInputs job, JobOptions options)
    {
        int runs = options.Scan?.Runs ?? options.Run.PlannedRuns(job.Partitions.Count).Count;
        var sizes = new MemoryEstimate(job.VertexCount, job.Graph?.ExpectedEdges ?? 0, job.Partitions.Count + runs)
        {
            IsWeighted = job.Graph?.Loaded?.IsWeighted ?? false,
            Runs = runs,
        };
        return job is { Graph: null, Points: { } points } ? sizes.Joining(points, options.Neighbours) : sizes;
    }
}
