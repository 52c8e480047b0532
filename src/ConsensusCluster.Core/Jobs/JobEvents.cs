namespace ConsensusCluster.Core;

/// <summary>The search for neighbours has come so far.</summary>
internal sealed record NeighboursSearched(int Done, int Points) : PipelineEvent;

/// <summary>The points have been joined to their neighbours. This is the moment to save the graph.</summary>
internal sealed record GraphMade(Graph Graph, double Recall) : PipelineEvent;

/// <summary>Findings that should not wait for the end of a long job. The outcome has them too.</summary>
internal sealed record FindingsMade(IReadOnlyList<Finding> Findings) : PipelineEvent;

/// <summary>
/// The job fits in memory only with fewer threads. It is no finding, since it depends on the machine.
/// </summary>
internal sealed record ThreadsLimited(int Threads, int Asked) : PipelineEvent;
