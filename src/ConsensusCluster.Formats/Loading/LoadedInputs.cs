using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>A graph and partitions on one numbering of the vertices.</summary>
public sealed class LoadedInputs
{
    /// <summary>The graph, if one was asked for and its edges are not streamed.</summary>
    public Graph? Graph { get; init; }

    /// <summary>
    /// The edges: <see cref="Graph"/>, unless <see cref="InputRequest.StreamEdges"/> left them in their file.
    /// </summary>
    public EdgeSource? Edges { get => field ?? Graph; init; }

    /// <summary>The partitions, in the order given. No two have the same name.</summary>
    public IReadOnlyList<NamedPartition> Partitions { get; init; } = [];

    /// <summary>The reference partition, if one was asked for.</summary>
    public Partition? Truth { get; init; }

    /// <summary>The user's id of each vertex.</summary>
    public required VertexIds Ids { get; init; }

    /// <summary>What the user should know about how the files were read.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>The texts of <see cref="Findings"/>.</summary>
    public IReadOnlyList<string> Notes { get => field ?? [.. Findings.Select(finding => finding.Text)]; init; }

    /// <summary>
    /// How many labels of the partitions were missing and left their vertex alone. A note reports it too.
    /// </summary>
    public long UnclusteredLabels { get; init; }

    /// <summary>Whether the edges are still in their file, and so not yet counted.</summary>
    internal bool IsStreamed => Graph is null && Edges is not null;

    /// <summary>What only streamed edges show, once a job has read and counted them.</summary>
    internal IReadOnlyList<Finding> FindingsAfterReading(long edges) => Edges?.FindingsAfterReading(edges) ?? [];
}
