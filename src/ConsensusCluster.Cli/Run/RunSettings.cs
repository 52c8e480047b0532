using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>One job, from the command line of <c>run</c>, <c>scan</c> or pamcon.</summary>
internal sealed record RunSettings
{
    public required InputRequest Input { get; init; }

    public PointRequest? Points { get; init; }

    public EarlierSettings Earlier { get; init; } = EarlierSettings.None;

    public required OutputSettings Output { get; init; }

    public JobOptions Job { get; init; } = new();

    /// <summary>Where to keep the runs, if anywhere.</summary>
    public SavedRuns? Saved { get; init; }

    public ClusterSettings Cluster { get; init; } = new();

    /// <summary>The files that the job is about.</summary>
    public IReadOnlyList<string> DataFiles =>
        Points?.Files ?? (Input.Graph is string graph ? [graph] : Input.Partitions);

    /// <summary>Whether it has a graph, or points to make one of.</summary>
    public bool HasGraph => Input.Graph is not null || Points is not null;

    public bool HasPartitions => Input.Partitions.Count + Input.Columns.Count > 0;
}
