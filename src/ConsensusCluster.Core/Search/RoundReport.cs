using System.ComponentModel;

namespace ConsensusCluster.Core;

/// <summary>The figures of one finished round. Vertices that were folded together make one move.</summary>
public sealed record RoundReport
{
    /// <summary>The round's number, from 1.</summary>
    public int Round { get; init; }

    /// <summary>The moves proposed.</summary>
    public int Proposed { get; init; }

    /// <summary>The moves that still gained when their turn came.</summary>
    public int Applied { get; init; }

    /// <summary>
    /// The merges of whole communities that the graph supported. Their vertices count among the moves.
    /// </summary>
    public int Merges { get; init; }

    /// <summary>The number of communities after the round.</summary>
    public int Communities { get; init; }

    /// <summary>The total distance to the inputs after the round.</summary>
    public long TotalDistance { get; init; }

    /// <summary>Whether the round made refining moves rather than the paper's.</summary>
    public bool IsRefinement { get; init; }

    /// <summary>The number of processes that looked for moves.</summary>
    public int Nodes { get; init; } = 1;

    /// <summary>How long the round took.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>What each node did; empty where the rounds run without a cluster.</summary>
    public IReadOnlyList<NodeWork> Work { get; init; } = [];
}

/// <summary>How many ranges a node held in one round, and how long it took to answer for them all.</summary>
/// <param name="Node">Its address.</param>
/// <param name="Ranges">The ranges that it held.</param>
/// <param name="Seconds">How long it took.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record NodeWork(string Node, int Ranges, double Seconds);
