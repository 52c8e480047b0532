namespace ConsensusCluster.Core;

/// <summary>The runs at one resolution, their consensus, and the figures by which scales are compared.</summary>
/// <param name="Resolution">The resolution.</param>
/// <param name="Runs">The runs.</param>
/// <param name="Partition">Their consensus.</param>
/// <param name="Stability">The mean adjusted Rand index between two runs.</param>
/// <param name="Evidence">What the consensus saves in describing the graph, in nats.</param>
internal sealed record Measurement(
    double Resolution, IReadOnlyList<NamedInput> Runs, Partition Partition, double Stability, double Evidence)
{
    public Fragments Fragments { get; } = Fragments.Of(Partition);

    /// <summary>
    /// The evidence, times the runs' agreement less their disagreement. Arbitrary cuts of a continuum save many nats,
    /// but agree only about half the time, so they earn next to nothing.
    /// </summary>
    public double Merit => Evidence * Math.Max(0, (2 * Stability) - 1);
}
