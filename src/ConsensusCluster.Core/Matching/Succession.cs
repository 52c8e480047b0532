using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>The vertices that an earlier community and a later one have in common.</summary>
internal readonly record struct Flow(int Earlier, int Later, int Count);

/// <summary>How the communities of one labelling pass into those of the next, over the vertices of both.</summary>
internal sealed class Succession
{
    /// <summary>
    /// The least Jaccard overlap at which a community continues another. At a fifth, one piece of a community that is
    /// cut in five still continues it, and two communities that exchange a few vertices do not.
    /// </summary>
    public const double LeastOverlap = 0.2;

    /// <param name="earlier">Each vertex's earlier community; negative if it had none.</param>
    /// <param name="earlierCount">The number of earlier communities.</param>
    /// <param name="later">Each vertex's later community; negative if it has none.</param>
    /// <param name="laterCount">The number of later communities.</param>
    public Succession(ReadOnlySpan<int> earlier, int earlierCount, ReadOnlySpan<int> later, int laterCount)
    {
        (Earlier, Later) = (new Side(earlier, earlierCount), new Side(later, laterCount));
        var counts = new Dictionary<(int Later, int Earlier), int>();
        for (int vertex = 0; vertex < later.Length; vertex++)
        {
            if (earlier[vertex] >= 0 && later[vertex] >= 0)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(counts, (later[vertex], earlier[vertex]), out _)++;
            }
        }

        Flows = [.. counts.OrderBy(pair => pair.Key)
            .Select(pair => new Flow(pair.Key.Earlier, pair.Key.Later, pair.Value))];
        foreach (Flow flow in Flows)
        {
            Earlier.Add(flow.Earlier, flow.Later, flow.Count);
            Later.Add(flow.Later, flow.Earlier, flow.Count);
        }
    }

    /// <summary>Every pair with a vertex in common, by later community and then by earlier.</summary>
    public IReadOnlyList<Flow> Flows { get; }

    public Side Earlier { get; }

    public Side Later { get; }

    public double Jaccard(Flow flow) =>
        flow.Count / ((double)Earlier.Shared[flow.Earlier] + Later.Shared[flow.Later] - flow.Count);

    /// <summary>Like <see cref="Jaccard"/>, but lower if unusually many vertices of the two come or go.</summary>
    public double JaccardWithTurnover(Flow flow) =>
        flow.Count / (Earlier.Expected(flow.Earlier) + Later.Expected(flow.Later) - flow.Count);

    /// <summary>The communities of one of the two labellings.</summary>
    internal sealed class Side
    {
        private readonly (int Other, int Count)[] largest;
        private long vertices, sharedVertices;

        public Side(ReadOnlySpan<int> labels, int count)
        {
            (Sizes, Shared, largest) = (new int[count], new int[count], new (int, int)[count]);
            foreach (int label in labels)
            {
                if (label >= 0)
                {
                    Sizes[label]++;
                    vertices++;
                }
            }
        }

        public int[] Sizes { get; }

        public double MeanSize => (double)vertices / Sizes.Length;

        /// <summary>How many of each community's vertices the other labelling has.</summary>
        public int[] Shared { get; }

        /// <summary>
        /// <see cref="Shared"/>, or what that would be at the usual turnover of vertices if that is more. A few old
        /// hands among newcomers do not say where a community came from, nor a few survivors where it went.
        /// </summary>
        public double Expected(int community) =>
            Math.Max(Shared[community], (double)Sizes[community] * sharedVertices / Math.Max(1, vertices));

        /// <summary>The community on the other side that holds most of this one, or -1.</summary>
        public int Majority(int community) =>
            2.0 * largest[community].Count > Expected(community) ? largest[community].Other : -1;

        internal void Add(int community, int other, int count)
        {
            Shared[community] += count;
            sharedVertices += count;
            if (count > largest[community].Count)
            {
                largest[community] = (other, count);
            }
        }
    }
}
