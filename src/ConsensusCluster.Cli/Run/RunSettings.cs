using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>One job, from the command line of <c>run</c>, <c>scan</c> or pamcon.</summary>
internal sealed record RunSettings
{
    public required InputRequest Input { get; init; }

    public required OutputSettings Output { get; init; }

    public required PipelineOptions Search { get; init; }

    /// <summary>Null unless the job is a scan.</summary>
    public ScanOptions? Scan { get; init; }

    public DetectSettings Detect { get; init; } = new();

    public ClusterSettings Cluster { get; init; } = new();

    /// <summary>The most threads to use; 0 means one for each core.</summary>
    public int Threads { get; init; }
}
