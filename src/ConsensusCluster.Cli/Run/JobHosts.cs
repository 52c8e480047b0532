using ConsensusCluster.Core;
using ConsensusCluster.Distributed;

namespace ConsensusCluster.Cli;

/// <summary>The hosts of one job. A single node starts in the background, while the input is read.</summary>
internal sealed class JobHosts : JobHost, IDisposable
{
    private readonly JobHost local = InProcess();
    private readonly ClusterHost? cluster;
    private readonly CheckpointFolder? checkpoints;

    public JobHosts(ClusterSettings settings, int threads, EventLog log)
    {
        if (settings is { InProcess: false, Network.Listen: null })
        {
            // Akka would compile regular expressions and message matchers that a single node hardly uses.
            AppContext.SetSwitch("System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported", false);
        }

        checkpoints = settings.Checkpoint is null ? null : new CheckpointFolder(settings.Checkpoint, log.Write);
        cluster = settings.InProcess ? null : new ClusterHost(settings.Network.Load(threads, log), settings.Workers, settings.Shards);
    }

    internal override IDetectionHost Detection(int threads) => cluster ?? local.Detection(threads);

    internal override ISearchHost Searches(int threads, string job)
    {
        ISearchHost host = cluster ?? local.Searches(threads, job);
        return checkpoints is null ? host : new CheckpointingHost(host, checkpoints, job);
    }

    public void Dispose() => cluster?.Dispose();
}
