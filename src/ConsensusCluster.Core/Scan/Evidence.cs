using static ConsensusCluster.Core.PortableMath;

namespace ConsensusCluster.Core;

/// <summary>
/// The nats that a partition saves in describing a graph, against a random graph with the same degrees. The model is a
/// degree-corrected planted partition with a density for each community, after Zhang and Peixoto (2020), "Statistical
/// inference of assortative community structures". Naming the partition costs nats too, so chance clusters save none.
/// </summary>
internal sealed class Evidence
{
    // Odds of 20 to 1.
    private const double Least = 3;

    private readonly Graph graph;
    private readonly int[] degrees;
    private readonly double[] strengths;
    private readonly double edgesPerWeight;

    public Evidence(Graph graph)
    {
        this.graph = graph;
        degrees = new int[graph.VertexCount];
        strengths = new double[graph.IsWeighted ? graph.VertexCount : 0];
        double sum = 0, squares = 0;
        for (int vertex = 0; vertex < degrees.Length; vertex++)
        {
            ReadOnlySpan<int> neighbours = graph.EarlierNeighbours(vertex);
            degrees[vertex] += neighbours.Length;
            foreach (int neighbour in neighbours)
            {
                degrees[neighbour]++;
            }

            ReadOnlySpan<float> weights = graph.EarlierWeights(vertex);
            for (int i = 0; i < weights.Length; i++)
            {
                double weight = weights[i];
                strengths[vertex] += weight;
                strengths[neighbours[i]] += weight;
                (sum, squares) = (sum + weight, squares + (weight * weight));
            }
        }

        // Weights have no unit. They are scaled to Kish's effective number of edges, so a few heavy ones prove little.
        edgesPerWeight = squares > 0 ? sum / squares : 0;
    }

    /// <summary>The saving, with or without the weights, whichever is more; 0 if it is no more than chance.</summary>
    public double Of(Partition partition)
    {
        ReadOnlySpan<int> labels = partition.Labels;
        Totals[] plain = new Totals[partition.CommunityCount], weighted = new Totals[plain.Length];
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            ReadOnlySpan<int> neighbours = graph.EarlierNeighbours(vertex);
            ReadOnlySpan<float> weights = graph.EarlierWeights(vertex);
            int home = labels[vertex], inside = 0;
            foreach (int neighbour in neighbours)
            {
                inside += labels[neighbour] == home ? 1 : 0;
            }

            double weightInside = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                weightInside += labels[neighbours[i]] == home ? weights[i] : 0;
            }

            // The degrees already say that a vertex without edges is alone.
            if (degrees[vertex] > 0)
            {
                plain[home].Add(inside, degrees[vertex]);
                weighted[home].Add(
                    weightInside * edgesPerWeight, graph.IsWeighted ? strengths[vertex] * edgesPerWeight : 0);
            }
        }

        double saving = Math.Max(Saving(plain), graph.IsWeighted ? Saving(weighted) : 0);
        return saving >= Least ? saving : 0;
    }

    private static double Saving(Totals[] communities)
    {
        double edges = communities.Sum(community => community.Degree) / 2;
        if (edges == 0)
        {
            return 0;
        }

        double fit = 0, cost = 0, inside = 0, insideByChance = 0;
        int vertices = 0, count = 0;
        foreach (Totals community in communities.Where(community => community.Size > 0))
        {
            double byChance = community.Degree * community.Degree / (4 * edges);
            fit += Surprise(community.Inside, byChance);
            cost -= community.Size > 1 ? LogFactorial(community.Size) : 0;
            (inside, insideByChance) = (inside + community.Inside, insideByChance + byChance);
            (vertices, count) = (vertices + community.Size, count + 1);
        }

        fit += Surprise(edges - inside, edges - insideByChance);
        cost += LogFactorial(vertices) + LogBinomial(vertices - 1, count - 1) + LogBinomial(count - 1 + inside, inside);
        return fit - cost;
    }

    private static double Surprise(double seen, double expected) =>
        seen > 0 && expected > 0 ? seen * Log(seen / expected) : 0;

    private record struct Totals(int Size, double Inside, double Degree)
    {
        public void Add(double inside, double degree) => this = new Totals(Size + 1, Inside + inside, Degree + degree);
    }
}
