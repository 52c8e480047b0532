using static ConsensusCluster.Core.PortableMath;

namespace ConsensusCluster.Core;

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

    public double SavingOfAnEdge => Edges > 0 ? Saving / Edges : 0;

    /// <summary>Whether it trails another by no more than a standard error, taken over the slices.</summary>
    public bool IsAsGoodAs(Forecast best)
    {
        double behind = best.Saving - Saving, usual = behind / savingOfSlice.Length;
        double squares = best.savingOfSlice.Zip(savingOfSlice, (a, b) => (a - b - usual) * (a - b - usual)).Sum();
        return behind <= Math.Sqrt(squares);
    }

    private static (double[] Savings, double Edges) Savings(Tally[] slices)
    {
        Tally total = slices.Aggregate((sum, slice) => sum.Plus(slice));
        if (total.Inside <= total.ByChance)
        {
            return (new double[slices.Length], total.All);
        }

        // Weights have no unit. They are scaled to Kish's effective number of edges, so a few heavy ones prove little.
        double scale = total.All / total.Squares, edges = scale * total.All;

        // Half an edge on each side keeps the logarithms finite.
        double inside = ((scale * total.Inside) + 0.5) / (edges + 1);
        double chance = ((scale * total.ByChance) + 0.5) / (edges + 1);
        (double hit, double miss) = (scale * Log(inside / chance), scale * Log((1 - inside) / (1 - chance)));
        return (Array.ConvertAll(slices, slice => (slice.Inside * hit) + ((slice.All - slice.Inside) * miss)), edges);
    }
}
