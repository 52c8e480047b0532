namespace ConsensusCluster.Core;

/// <summary>Known labels of the vertices of a <see cref="Timeline"/>, as rows.</summary>
/// <param name="Vertices">The vertex of each row.</param>
/// <param name="Labels">Its label; negative if it has none.</param>
public sealed record TimedLabels(ReadOnlyMemory<int> Vertices, ReadOnlyMemory<int> Labels)
{
    /// <summary>
    /// When each row holds: a time within its slice, or the position of its graph among those given. Empty if the rows
    /// hold throughout. Where a slice has several labels for a vertex, the latest counts.
    /// </summary>
    public ReadOnlyMemory<double> Times { get; init; }
}
