using ConsensusCluster.Core;
using ConsensusCluster.Distributed;

namespace ConsensusCluster.Cli;

/// <summary>The hosts of one job. A single node starts in the background, while the input is read.</summary>
internal sealed class JobHosts : IDisposable
{
    private readonly int threads;
    private readonly ClusterHost? cluster;
    private readonly CheckpointFolder? checkpoints;

    public JobHosts(ClusterSettings settings, int threads, EventLog log)
    {
        this.threads = threads;
        if (settings is { InProcess: false, Network.Listen: null })
        {
            // Akka would compile regular expressions and message matchers that a single node hardly uses.
            AppContext.SetSwitch("System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported", false);
        }

        checkpoints = settings.Checkpoint is null ? null : new CheckpointFolder(settings.Checkpoint, log.Write);
        cluster = settings.InProcess ? null : new ClusterHost(settings.Network.Load(threads, log), settings.Workers, settings.Shards);
    }

    public IDetectionHost Detection => (IDetectionHost?)cluster ?? new LocalDetectionHost(threads);

    /// <summary>The host of all the job's searches.</summary>
    /// <param name="graph">The graph, if there is one.</param>
    /// <param name="ensemble">All the job's inputs.</param>
    /// <param name="options">Every option that affects a search, as text.</param>
    public ISearchHost Search(Graph? graph, Ensemble ensemble, string options)
    {
        ISearchHost host = (ISearchHost?)cluster ?? new InProcessHost(threads);
        return checkpoints is null
            ? host
            : new CheckpointingHost(host, checkpoints, $"{ensemble.VertexCount} {graph?.EdgeCount} {ensemble.JoinedPairs} {options}");
    }

    public void Dispose() => cluster?.Dispose();
}
