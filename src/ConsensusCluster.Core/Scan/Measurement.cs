namespace ConsensusCluster.Core;

/// <summary>The consensus of the runs at one resolution, and the figures by which scales are compared.</summary>
/// <param name="Resolution">The resolution.</param>
/// <param name="Runs">The number of runs.</param>
/// <param name="Census">Their consensus.</param>
/// <param name="Stability">The mean adjusted Rand index between two runs.</param>
/// <param name="Evidence">What the consensus saves in describing the graph, in nats.</param>
internal sealed record Measurement(double Resolution, int Runs, Census Census, double Stability, double Evidence = 0)
{
    public Partition Partition => Census.Partition;

    /// <summary>Whether size tells the fragments, as in a plain scan, and not the graph.</summary>
    public bool IsPlain { get; init; }

    public Fragments Fragments => IsPlain ? Fragments.Of(Partition) : Census.Fragments;

    /// <summary>
    /// The evidence, times the runs' agreement less their disagreement. Arbitrary cuts of a continuum save many nats,
    /// but agree only about half the time, so they earn next to nothing.
    /// </summary>
    public double Merit => Evidence * Math.Max(0, (2 * Stability) - 1);

    /// <summary>Whether most vertices that could lie in sizeable communities do.</summary>
    public bool IsWhole
    {
        get
        {
            int aside = IsPlain
                ? 0
                : Census.Vertices(CommunityKind.NoEdges) + Census.Vertices(CommunityKind.SmallComponent);
            return 2L * (Fragments.Of(Partition).Vertices - aside) < Partition.VertexCount - aside;
        }
    }

    /// <summary>Whether no edge runs between two communities.</summary>
    public bool IsUndivided => Census.Weights.Links.All(link => link.IsInside);
}
