namespace ConsensusCluster.Core;

/// <summary>An edge of a slice, by its ends in the slice's blend, and whether the run was made without it.</summary>
internal readonly record struct TrialEdge(int U, int V, float Weight, bool IsHidden);

/// <summary>Where some hidden edges fell, counted without their weights and with them.</summary>
internal sealed record HiddenCounts(Tally Plain, Tally Weighted)
{
    public static HiddenCounts Of(TrialEdge[] edges, Partition run) =>
        new(Tally.Of(edges, run, weighted: false), Tally.Of(edges, run, weighted: true));

    public HiddenCounts Plus(HiddenCounts other) => new(Plain.Plus(other.Plain), Weighted.Plus(other.Weighted));
}

/// <summary>The weight of some hidden edges.</summary>
/// <param name="All">That of all.</param>
/// <param name="Inside">That within communities.</param>
/// <param name="ByChance">What a random graph with the slice's degrees would have there.</param>
/// <param name="Squares">The sum of their squared weights.</param>
internal sealed record Tally(double All, double Inside, double ByChance, double Squares)
{
    public static Tally Of(TrialEdge[] edges, Partition run, bool weighted)
    {
        ReadOnlySpan<int> labels = run.Labels;
        double[] volumes = new double[run.CommunityCount];
        double all = 0, inside = 0, squares = 0;
        foreach (TrialEdge edge in edges)
        {
            double weight = weighted ? edge.Weight : 1, hidden = edge.IsHidden ? weight : 0;
            volumes[labels[edge.U]] += weight;
            volumes[labels[edge.V]] += weight;
            (all, squares) = (all + hidden, squares + (hidden * hidden));
            inside += labels[edge.U] == labels[edge.V] ? hidden : 0;
        }

        double volume = 0, joined = 0;
        foreach (double own in volumes)
        {
            (volume, joined) = (volume + own, joined + (own * own));
        }

        return new Tally(all, inside, volume == 0 ? 0 : all * joined / (volume * volume), squares);
    }

    public Tally Plus(Tally other) =>
        new(All + other.All, Inside + other.Inside, ByChance + other.ByChance, Squares + other.Squares);
}
