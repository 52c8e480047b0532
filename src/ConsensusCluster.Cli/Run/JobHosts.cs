using ConsensusCluster.Core;
using ConsensusCluster.Distributed;

namespace ConsensusCluster.Cli;

/// <summary>The host that the command line asks for. A single node starts while the input is read.</summary>
internal sealed class JobHosts : IDisposable
{
    private readonly ClusterHost? cluster;

    public JobHosts(ClusterSettings settings, int threads, EventLog log)
    {
        if (!settings.InProcess)
        {
            ClusterHost.TuneProcess();
            cluster = new ClusterHost(settings.Network.Load(threads, log), settings.Workers, settings.Shards);
        }

        try
        {
            JobHost host = cluster ?? JobHost.InProcess();
            Host = settings.Checkpoint is null ? host : host.WithCheckpoints(settings.Checkpoint, log.Write);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public JobHost Host { get; }

    public void Dispose() => cluster?.Dispose();
}
