using static ConsensusCluster.Core.PortableMath;

namespace ConsensusCluster.Core;

/// <summary>The weight of some hidden edges: of all, of those within communities, and of those that chance puts there.</summary>
/// <param name="All">Their weight.</param>
/// <param name="Inside">The weight within communities.</param>
/// <param name="ByChance">What a random graph with the slice's degrees would have there.</param>
/// <param name="Squares">The sum of their squared weights.</param>
internal readonly record struct Tally(double All, double Inside, double ByChance, double Squares)
{
    public static Tally operator +(Tally a, Tally b) =>
        new(a.All + b.All, a.Inside + b.Inside, a.ByChance + b.ByChance, a.Squares + b.Squares);

    public static Tally Of((int U, int V, float Weight, bool IsHidden)[] edges, Partition run, bool weighted)
    {
        ReadOnlySpan<int> labels = run.Labels;
        double[] volumes = new double[run.CommunityCount];
        double volume = 0, all = 0, inside = 0, squares = 0;
        foreach ((int u, int v, float given, bool isHidden) in edges)
        {
            double weight = weighted ? given : 1, hidden = isHidden ? weight : 0;
            volumes[labels[u]] += weight;
            volumes[labels[v]] += weight;
            (volume, all, squares) = (volume + (2 * weight), all + hidden, squares + (hidden * hidden));
            inside += labels[u] == labels[v] ? hidden : 0;
        }

        double chance = volume == 0 ? 0 : volumes.Aggregate(0.0, (sum, own) => sum + (own * own)) / (volume * volume);
        return new Tally(all, inside, all * chance, squares);
    }
}

/// <summary>The hidden edges of a slice, counted without their weights and with them.</summary>
internal readonly record struct HiddenCounts(Tally Plain, Tally Weighted)
{
    public static HiddenCounts operator +(HiddenCounts a, HiddenCounts b) => new(a.Plain + b.Plain, a.Weighted + b.Weighted);
}

/// <summary>
/// How well one setting foretells hidden edges: the nats that its communities save against chance, under a planted
/// partition with one rate inside and one outside. Unlike modularity, that favours no resolution.
/// </summary>
internal sealed class Forecast
{
    private readonly double[] savingOfSlice;

    public Forecast(double memory, double resolution, HiddenCounts[] slices)
    {
        (Memory, Resolution) = (memory, resolution);

        // Contacts show their clusters in who meets at all, and a complete graph only in its weights.
        (double[] plain, double plainEdges) = Savings(Array.ConvertAll(slices, slice => slice.Plain));
        (double[] weighted, double weightedEdges) = Savings(Array.ConvertAll(slices, slice => slice.Weighted));
        (savingOfSlice, Edges) = weighted.Sum() > plain.Sum() ? (weighted, weightedEdges) : (plain, plainEdges);
        Saving = savingOfSlice.Sum();
    }

    public double Memory { get; }

    public double Resolution { get; }

    public double Saving { get; }

    /// <summary>The number of edges that it rests on.</summary>
    public double Edges { get; }

    /// <summary>Whether it trails another by no more than a standard error, taken over the slices.</summary>
    public bool IsAsGoodAs(Forecast best)
    {
        double behind = best.Saving - Saving, usual = behind / savingOfSlice.Length;
        double squares = best.savingOfSlice.Zip(savingOfSlice, (a, b) => (a - b - usual) * (a - b - usual)).Sum();
        return behind <= Math.Sqrt(squares);
    }

    private static (double[] Savings, double Edges) Savings(Tally[] slices)
    {
        Tally total = slices.Aggregate((sum, slice) => sum + slice);
        if (total.Inside <= total.ByChance)
        {
            return (new double[slices.Length], total.All);
        }

        // Weights have no unit. They are scaled to Kish's effective number of edges, so a few heavy ones prove little.
        double scale = total.All / total.Squares, edges = scale * total.All;

        // Half an edge on each side keeps the logarithms finite.
        double inside = ((scale * total.Inside) + 0.5) / (edges + 1), chance = ((scale * total.ByChance) + 0.5) / (edges + 1);
        (double hit, double miss) = (Log(inside / chance), Log((1 - inside) / (1 - chance)));
        return (Array.ConvertAll(slices, slice => scale * ((slice.Inside * hit) + ((slice.All - slice.Inside) * miss))), edges);
    }
}
