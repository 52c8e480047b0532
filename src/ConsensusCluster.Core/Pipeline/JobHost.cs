namespace ConsensusCluster.Core;

/// <summary>
/// Where a job runs. Every host gives the same result. The package ConsensusCluster.Distributed has the hosts that
/// use a cluster or keep checkpoints.
/// </summary>
public abstract class JobHost
{
    private protected JobHost()
    {
    }

    /// <summary>A host that runs everything on the calling process's threads.</summary>
    public static JobHost InProcess() => new Local();

    /// <summary>Whether other processes find the neighbours, make the runs and hold the edges.</summary>
    internal virtual bool HasWorkers => false;

    /// <summary>Call it once, before a job's first step, however many graphs and searches the job has.</summary>
    internal virtual void Begin(JobOutline job)
    {
    }

    /// <summary>Makes the graph of some points. The progress is that of <see cref="NeighbourSearch.Run"/>.</summary>
    internal virtual NeighbourGraph Neighbours(
        PointSet points, NeighbourOptions options, Action<int>? progress, CancellationToken cancellation) =>
        NeighbourGraph.Of(NeighbourSearch.Run(points, options, progress, cancellation), options.Threads, cancellation);

    /// <summary>Where the runs are made. One thread may make runs while one other holds edges and searches.</summary>
    internal abstract IDetectionHost Detection(int threads);

    /// <summary>Frees the graph that was prepared for runs, when no more are expected.</summary>
    internal virtual void EndRuns()
    {
    }

    /// <summary>Does <see cref="Landscape.Join"/> for each run.</summary>
    internal virtual Partition[] Join(
        Landscape landscape, IReadOnlyList<Partition> runs, int[][] islands, Parallelism parallelism)
    {
        var joined = new Partition[runs.Count];
        parallelism.For(runs.Count, run => joined[run] = landscape.Join(runs[run], islands, parallelism.Cancellation));
        return joined;
    }

    /// <summary>Where the rounds run.</summary>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="job">
    /// The job's sizes and options in a fixed wording, to tell its checkpoints from another's.
    /// </param>
    internal abstract ISearchHost Searches(int threads, string job);

    /// <summary>Puts the edges where the steps that read them will run.</summary>
    internal virtual IEdgeStore Hold(EdgeSource source, int inputCount, Parallelism parallelism) =>
        new LocalEdgeStore(source.Load(parallelism));

    private sealed class Local : JobHost
    {
        // Kept, so that a scan prepares its graph once.
        private (int Threads, LocalDetectionHost Host)? detection;

        internal override IDetectionHost Detection(int threads)
        {
            if (detection?.Threads != threads)
            {
                detection = (threads, new LocalDetectionHost(threads));
            }

            return detection.Value.Host;
        }

        internal override void EndRuns() => detection?.Host.Forget();

        internal override ISearchHost Searches(int threads, string job) => new InProcessHost(threads);
    }
}
