using System.Runtime.InteropServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>Adds up the weights of each edge, lightest first, so that the order of the entries plays no part.</summary>
internal sealed class EdgeSums
{
    private readonly List<(int Later, int Earlier)> pairs = [];
    private readonly List<float> weights = [];

    public void Add(int u, int v, float weight)
    {
        pairs.Add((Math.Max(u, v), Math.Min(u, v)));
        weights.Add(weight);
    }

    public Graph Build(int vertices, int threads)
    {
        CollectionsMarshal.AsSpan(pairs).Sort(CollectionsMarshal.AsSpan(weights));
        GraphBuilder plain = new(), weighted = new(weighted: true);
        bool anyWeighted = false;
        for (int first = 0, end = 0; first < pairs.Count; first = end)
        {
            while (end < pairs.Count && pairs[end] == pairs[first])
            {
                end++;
            }

            float sum = Sum(CollectionsMarshal.AsSpan(weights)[first..end]);
            anyWeighted |= sum != 1;
            (sum == 1 ? plain : weighted).Add(pairs[first].Later, pairs[first].Earlier, sum);
        }

        return GraphBuilder.Combine(vertices, anyWeighted ? [plain, weighted] : [plain], threads);
    }

    private static float Sum(Span<float> values)
    {
        values.Sort();
        double sum = 0;
        foreach (float value in values)
        {
            sum += value;
        }

        return (float)Math.Min(sum, float.MaxValue);
    }
}
