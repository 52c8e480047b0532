using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>The edges between two communities, or inside one.</summary>
/// <param name="Later">The community with the higher number, which in a partition is the smaller.</param>
/// <param name="Earlier">The other community, or the same.</param>
/// <param name="Edges">How many edges there are.</param>
/// <param name="Weight">Their weight as a whole number, so that sums are exact in any order.</param>
internal readonly record struct CommunityLink(int Later, int Earlier, long Edges, long Weight)
{
    public bool IsInside => Later == Earlier;
}

/// <summary>
/// The graph of a partition's communities: all that fragments and modularity need to know of the edges. It adds up
/// over shares of the edges, to the same value however they are shared out.
/// </summary>
internal sealed class CommunityWeights
{
    private const int RowsAtATime = 16384;

    /// <summary>Adds up links, which may repeat and may name their ends in either order.</summary>
    public CommunityWeights(int communityCount, CommunityLink[] links)
    {
        Count = communityCount;
        var ofLater = new Buckets(Array.ConvertAll(links, link => Math.Max(link.Later, link.Earlier)), communityCount);
        var sums = new Sums(communityCount);
        List<CommunityLink> distinct = [];
        for (int later = 0; later < communityCount; later++)
        {
            foreach (int index in ofLater[later])
            {
                CommunityLink link = links[index];
                sums.Add(Math.Min(link.Later, link.Earlier), link.Edges, link.Weight);
            }

            sums.MoveTo(distinct, later);
        }

        Links = [.. distinct];
    }

    /// <summary>The number of communities.</summary>
    public int Count { get; }

    /// <summary>Each linked pair once, sorted by its later and then its earlier community.</summary>
    public CommunityLink[] Links { get; }

    /// <summary>Newman and Girvan's modularity, with the weights; 0 without edges.</summary>
    public double Modularity => SharesInside() is (double seen, double byChance) ? seen - byChance : 0;

    public static CommunityWeights Of(Graph graph, Partition partition, Parallelism parallelism) =>
        Of(graph.Earlier, row => row, partition, ScaleFor(graph, parallelism), parallelism);

    /// <summary>The weights in one share of the edges.</summary>
    /// <param name="earlier">The share's rows.</param>
    /// <param name="vertexOfRow">Whose row each is.</param>
    /// <param name="partition">A partition of all vertices.</param>
    /// <param name="scale">What weights are multiplied by before they are rounded; the same for every share.</param>
    /// <param name="parallelism">The threads.</param>
    public static CommunityWeights Of(
        AdjacencyRows earlier, Func<int, int> vertexOfRow, Partition partition, double scale, Parallelism parallelism)
    {
        int count = partition.CommunityCount;
        int[] communityOfRow = new int[earlier.RowCount];
        ReadOnlySpan<int> labels = partition.Labels;
        for (int row = 0; row < communityOfRow.Length; row++)
        {
            communityOfRow[row] = labels[vertexOfRow(row)];
        }

        var rows = new Buckets(communityOfRow, count);
        var found = new List<CommunityLink>[Parallelism.SliceCount(earlier.RowCount, RowsAtATime)];
        parallelism.For(found.Length, () => new Sums(count), (slice, sums) =>
        {
            ReadOnlySpan<int> some = rows.InOrder[(slice * RowsAtATime)..];
            some = some[..Math.Min(RowsAtATime, some.Length)];
            found[slice] = [];
            for (int i = 0; i < some.Length; i++)
            {
                int community = communityOfRow[some[i]];
                sums.AddRow(community, earlier[some[i]], earlier.WeightsOf(some[i]), partition.Labels, scale);
                if (i + 1 == some.Length || communityOfRow[some[i + 1]] != community)
                {
                    sums.MoveTo(found[slice], community);
                }
            }
        });
        return new CommunityWeights(count, [.. found.SelectMany(links => links)]);
    }

    /// <summary>
    /// <see cref="Inside"/> and <see cref="Volumes"/> alone. The links between very many communities would take more
    /// room than the graph.
    /// </summary>
    public static (long[] Inside, long[] Volumes) TotalsOf(
        Graph graph, Partition partition, double scale, Parallelism parallelism)
    {
        int[] labels = partition.ToPartialLabels();
        ConcurrentQueue<(long Inside, long Volume)[]> ofThreads = [];
        parallelism.ForSlices(graph.VertexCount, RowsAtATime, NewSums, (start, end, sums) =>
        {
            for (int vertex = start; vertex < end; vertex++)
            {
                ReadOnlySpan<int> neighbours = graph.EarlierNeighbours(vertex);
                ReadOnlySpan<float> weights = graph.EarlierWeights(vertex);
                (int home, long all, long inside) = (labels[vertex], 0, 0);
                for (int i = 0; i < neighbours.Length; i++)
                {
                    (int other, long weight) = (labels[neighbours[i]], Whole(weights, i, scale));
                    sums[other].Volume += weight;
                    (all, inside) = (all + weight, inside + (other == home ? weight : 0));
                }

                sums[home] = (sums[home].Inside + inside, sums[home].Volume + all);
            }
        });
        return (Add(sums => sums.Inside), Add(sums => sums.Volume));

        (long Inside, long Volume)[] NewSums()
        {
            var sums = new (long, long)[partition.CommunityCount];
            ofThreads.Enqueue(sums);
            return sums;
        }

        long[] Add(Func<(long Inside, long Volume), long> part) =>
            Array.ConvertAll(Sequence.UpTo(partition.CommunityCount), i => ofThreads.Sum(sums => part(sums[i])));
    }

    /// <summary>A power of 2 that keeps the sum of all degrees under 2^60.</summary>
    public static double ScaleFor(Graph graph, Parallelism parallelism)
    {
        if (!graph.IsWeighted)
        {
            return 1;
        }

        float[] largest = new float[graph.Earlier.Blocks.Count];
        parallelism.For(largest.Length, index =>
        {
            RowBlock block = graph.Earlier.Blocks[index];
            float most = float.Epsilon;
            foreach (float weight in block.Weights.AsSpan(0, block.Starts[^1]))
            {
                most = weight > most && float.IsFinite(weight) ? weight : most;
            }

            largest[index] = most;
        });
        return Math.ScaleB(1, 59 - Math.ILogB((double)largest.Max() * Math.Max(1, 2 * graph.EdgeCount)));
    }

    public CommunityWeights Plus(CommunityWeights other) => new(Count, [.. Links, .. other.Links]);

    /// <summary>The weights after each community has gone into a group.</summary>
    public CommunityWeights Merged(int[] groupOf, int groupCount) => new(
        groupCount,
        Array.ConvertAll(Links, link => link with { Later = groupOf[link.Later], Earlier = groupOf[link.Earlier] }));

    /// <summary>
    /// The resolution at which modularity is the likelihood of a planted partition with these densities inside and
    /// between communities: their logarithmic mean. It is 1 where they say nothing.
    /// </summary>
    public double FittedResolution()
    {
        (double seen, double byChance) = SharesInside() ?? (0, 0);
        (double inside, double between) = (seen / byChance, (1 - seen) / (1 - byChance));
        return inside > between && between > 0 ? (inside - between) / PortableMath.Log(inside / between) : 1;
    }

    /// <summary>Without the links between communities of different groups.</summary>
    public CommunityWeights Within(int[] groupOf) =>
        new(Count, Array.FindAll(Links, link => groupOf[link.Later] == groupOf[link.Earlier]));

    /// <summary>The weight of the edges inside each community.</summary>
    public long[] Inside()
    {
        long[] inside = new long[Count];
        foreach (CommunityLink link in Links)
        {
            inside[link.Later] += link.IsInside ? link.Weight : 0;
        }

        return inside;
    }

    /// <summary>The sum of the weighted degrees in each community.</summary>
    public long[] Volumes()
    {
        long[] volumes = new long[Count];
        foreach (CommunityLink link in Links)
        {
            volumes[link.Later] += link.Weight;
            volumes[link.Earlier] += link.Weight;
        }

        return volumes;
    }

    /// <summary>The connected component of each community, named by its first.</summary>
    public int[] Components()
    {
        var sets = new DisjointSets(Count);
        Array.ForEach(Links, link => sets.Join(link.Later, link.Earlier));
        return sets.Labels();
    }

    /// <summary>For each community, the other to which it sends most weight, or -1 if no edge leaves it.</summary>
    public int[] Nearest()
    {
        int[] nearest = new int[Count];
        long[] most = new long[Count];
        Array.Fill(nearest, -1);
        foreach (CommunityLink link in Links.Where(link => !link.IsInside))
        {
            Consider(link.Later, link.Earlier, link.Weight);
            Consider(link.Earlier, link.Later, link.Weight);
        }

        return nearest;

        void Consider(int from, int to, long weight)
        {
            if (weight > most[from])
            {
                (nearest[from], most[from]) = (to, weight);
            }
        }
    }

    // As in detection, no edge weighs less than 1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Whole(ReadOnlySpan<float> weights, int edge, double scale) =>
        !weights.IsEmpty && float.IsFinite(weights[edge])
            ? Math.Max(1, double.ConvertToIntegerNative<long>(weights[edge] * scale))
            : 1;

    // The share of the weight that lies inside communities, and would in a random graph with the same degrees.
    private (double Seen, double ByChance)? SharesInside()
    {
        long[] volumes = Volumes();
        double total = volumes.Sum();
        return total == 0
            ? null
            : (2 * Inside().Sum() / total, volumes.Sum(volume => volume / total * (volume / total)));
    }

    /// <summary>What one community sends to each other.</summary>
    private sealed class Sums(int count)
    {
        private readonly (long Edges, long Weight)[] sums = new (long, long)[count];
        private readonly List<int> met = [];

        public void Add(int community, long edges, long weight)
        {
            ref (long Edges, long Weight) sum = ref sums[community];
            if (sum.Edges == 0 && edges > 0)
            {
                met.Add(community);
            }

            sum = (sum.Edges + edges, sum.Weight + weight);
        }

        public void AddRow(
            int home, ReadOnlySpan<int> neighbours, ReadOnlySpan<float> weights, ReadOnlySpan<int> labels, double scale)
        {
            (long edges, long inside) = (0, 0);
            for (int i = 0; i < neighbours.Length; i++)
            {
                long weight = Whole(weights, i, scale);
                int other = labels[neighbours[i]];
                if (other == home)
                {
                    (edges, inside) = (edges + 1, inside + weight);
                }
                else
                {
                    Add(other, 1, weight);
                }
            }

            Add(home, edges, inside);
        }

        public void MoveTo(List<CommunityLink> links, int home)
        {
            met.Sort();
            foreach (int other in met)
            {
                links.Add(new CommunityLink(home, other, sums[other].Edges, sums[other].Weight));
                sums[other] = default;
            }

            met.Clear();
        }
    }
}
