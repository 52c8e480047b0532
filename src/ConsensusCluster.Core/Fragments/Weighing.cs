using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>Sums a share of a graph's edges by the communities at their ends.</summary>
/// <param name="share">The edges, each once.</param>
/// <param name="vertexOfRow">Whose row each is.</param>
/// <param name="scale">What weights are multiplied by before they are rounded; the same for every share.</param>
internal sealed class Weighing(AdjacencyRows share, Func<int, int> vertexOfRow, double scale)
{
    private const int RowsAtATime = 4096, EdgesInRoomOfSum = 4;

    // Their labels take a byte each, and a table of all their pairs fits the cache.
    private const int MostForTable = 256;

    private readonly RowBlock[] blocks = [.. share.Blocks];

    /// <summary>A whole graph. Its scale is a power of 2 that keeps the sum of all degrees under 2^60.</summary>
    public static Weighing Of(Graph graph, Parallelism parallelism)
    {
        float[] largest = new float[graph.IsWeighted ? graph.Earlier.Blocks.Count : 0];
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
        double scale = graph.IsWeighted
            ? Math.ScaleB(1, 59 - Math.ILogB((double)largest.Max() * Math.Max(1, 2 * graph.EdgeCount)))
            : 1;
        return new Weighing(graph.Earlier, row => row, scale);
    }

    /// <summary>The links between the communities of a partition of all vertices.</summary>
    public CommunityWeights Weigh(Partition partition, Parallelism parallelism)
    {
        int count = partition.CommunityCount;
        bool fitsTable = count <= MostForTable && count * count <= share.EntryCount;
        return new(count, fitsTable ? InTable(partition, parallelism) : ByCommunity(partition, parallelism));
    }

    /// <summary>
    /// <see cref="CommunityWeights.Inside"/> and <see cref="CommunityWeights.Volumes"/> alone. The links between very
    /// many communities would take more room than the graph.
    /// </summary>
    public (long[] Inside, long[] Volumes) Totals(Partition partition, Parallelism parallelism)
    {
        (long[] inside, long[] volumes) = (new long[partition.CommunityCount], new long[partition.CommunityCount]);
        foreach ((long Inside, long Volume)[] sums in Tally(inside.Length, parallelism, AddRow))
        {
            for (int community = 0; community < sums.Length; community++)
            {
                inside[community] += sums[community].Inside;
                volumes[community] += sums[community].Volume;
            }
        }

        return (inside, volumes);

        void AddRow(int number, (long Inside, long Volume)[] sums)
        {
            var row = new Row(blocks, number);
            ReadOnlySpan<int> labels = partition.Labels;
            (int home, long all, long own) = (labels[vertexOfRow(number)], 0, 0);
            for (int i = 0; i < row.Neighbours.Length; i++)
            {
                (int other, long weight) = (labels[row.Neighbours[i]], Whole(row.Weights, i));
                sums[other].Volume += weight;
                (all, own) = (all + weight, own + (other == home ? weight : 0));
            }

            sums[home] = (sums[home].Inside + own, sums[home].Volume + all);
        }
    }

    // Reads the rows as they lie, which is several times as fast as by community.
    private List<CommunityLink> InTable(Partition partition, Parallelism parallelism)
    {
        int count = partition.CommunityCount;
        ReadOnlySpan<int> wide = partition.Labels;
        byte[] labels = new byte[wide.Length];
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            labels[vertex] = (byte)wide[vertex];
        }

        List<CommunityLink> links = [];
        foreach ((long Edges, long Weight)[] table in Tally(count * count, parallelism, AddRow))
        {
            for (int cell = 0; cell < table.Length; cell++)
            {
                if (table[cell].Edges > 0)
                {
                    links.Add(new CommunityLink(cell / count, cell % count, table[cell].Edges, table[cell].Weight));
                }
            }
        }

        return links;

        void AddRow(int number, (long Edges, long Weight)[] table)
        {
            var row = new Row(blocks, number);
            Span<(long Edges, long Weight)> ofHome = table.AsSpan(labels[vertexOfRow(number)] * count, count);
            for (int i = 0; i < row.Neighbours.Length; i++)
            {
                ref (long Edges, long Weight) sum = ref ofHome[labels[row.Neighbours[i]]];
                sum.Edges++;
                sum.Weight += Whole(row.Weights, i);
            }
        }
    }

    // The threads' sums together take no more room than the edges.
    private Parallelism Affordable(int sumsEach, Parallelism parallelism) => parallelism with
    {
        Threads = (int)Math.Clamp(share.EntryCount / EdgesInRoomOfSum / (sumsEach + 1), 1, parallelism.ThreadCount),
    };

    // Each thread adds rows to a table of its own.
    private ConcurrentQueue<(long, long)[]> Tally(int cells, Parallelism parallelism, Action<int, (long, long)[]> add)
    {
        ConcurrentQueue<(long, long)[]> tables = [];
        Affordable(cells, parallelism).ForSlices(share.RowCount, RowsAtATime, NewTable, (start, end, table) =>
        {
            for (int row = start; row < end; row++)
            {
                add(row, table);
            }
        });
        return tables;

        (long, long)[] NewTable()
        {
            var table = new (long, long)[cells];
            tables.Enqueue(table);
            return table;
        }
    }

    private IEnumerable<CommunityLink> ByCommunity(Partition partition, Parallelism parallelism)
    {
        int[] communityOfRow = new int[share.RowCount];
        ReadOnlySpan<int> labels = partition.Labels;
        for (int row = 0; row < communityOfRow.Length; row++)
        {
            communityOfRow[row] = labels[vertexOfRow(row)];
        }

        var rows = new Buckets(communityOfRow, partition.CommunityCount);
        var found = new CommunityLink[Parallelism.SliceCount(share.RowCount, RowsAtATime)][];
        Parallelism fewer = Affordable(rows.Count, parallelism);
        fewer.ForSlices(share.RowCount, RowsAtATime, () => new LinkSums(rows.Count), (start, end, sums) =>
        {
            ReadOnlySpan<int> some = rows.InOrder[start..end];
            List<CommunityLink> links = [];
            for (int i = 0; i < some.Length; i++)
            {
                ReadAhead.At(i, some, blocks);
                int community = communityOfRow[some[i]];
                AddRow(some[i], community, partition.Labels, sums);
                if (i + 1 == some.Length || communityOfRow[some[i + 1]] != community)
                {
                    sums.MoveTo(links, community);
                }
            }

            found[start / RowsAtATime] = [.. links];
        });
        return found.SelectMany(links => links);
    }

    private void AddRow(int number, int home, ReadOnlySpan<int> labels, LinkSums sums)
    {
        var row = new Row(blocks, number);
        (long edges, long inside) = (0, 0);
        for (int i = 0; i < row.Neighbours.Length; i++)
        {
            (int other, long weight) = (labels[row.Neighbours[i]], Whole(row.Weights, i));
            if (other == home)
            {
                (edges, inside) = (edges + 1, inside + weight);
            }
            else
            {
                sums.Add(other, 1, weight);
            }
        }

        sums.Add(home, edges, inside);
    }

    // As in detection, no edge weighs less than 1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Whole(ReadOnlySpan<float> weights, int edge) => !weights.IsEmpty && float.IsFinite(weights[edge])
        ? Math.Max(1, (long)(weights[edge] * scale))
        : 1;
}
