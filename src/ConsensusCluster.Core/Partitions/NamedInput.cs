namespace ConsensusCluster.Core;

/// <summary>A partition and what the user calls it.</summary>
/// <param name="Name">Its name in logs, summaries and reports.</param>
/// <param name="Partition">The partition.</param>
public sealed record NamedInput(string Name, Partition Partition);
