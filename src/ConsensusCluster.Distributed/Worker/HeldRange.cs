using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// All that one entity holds. It goes when the entity moves. Each part is marked with what it belongs to.
/// </summary>
internal sealed class HeldRange
{
    /// <summary>Its share of a graph's edges.</summary>
    public Marked<EdgeShare>? Share { get; set; }

    /// <summary>Where the share's edges join the sets of a folding.</summary>
    public Marked<Boundary>? Boundary { get; set; }

    /// <summary>Its range of a folded graph.</summary>
    public Marked<AdjacencyRows>? Rows { get; set; }

    /// <summary>What looks for moves in a search.</summary>
    public Marked<RangeProposer>? Proposer { get; set; }

    /// <summary>The edges that it has gathered in a shuffle.</summary>
    public Marked<Inbox>? Inbox { get; set; }

    /// <summary>What it scattered in a wave, for each owner. The actor serves this while the entity works.</summary>
    public Marked<Parcel[]>? Outbox { get; set; }

    /// <summary>Its stripe of a <see cref="Broadcast"/>. The actor serves this too.</summary>
    public Marked<Parcel>? Stripe { get; set; }

    /// <summary>The step in which its node ran out of memory.</summary>
    public long ExhaustedAt { get; set; }
}

/// <summary>Data, and the name of the graph, folding, search, pass or wave that it belongs to.</summary>
internal sealed record Marked<T>(long Name, T Value)
    where T : class
{
    public T? For(long name) => name == Name ? Value : null;
}
