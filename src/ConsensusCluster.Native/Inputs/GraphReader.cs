using System.Numerics;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>
/// Makes a <see cref="Graph"/> of the caller's arrays, by the rules of the readers of files. Most matrices hold each
/// edge twice, and sorting out those repeats would take longer than the search. So the entries above the diagonal are
/// read only if their checksum is not that of the entries below it. The checksum has 64 bits and a random key, so no
/// input can be made to fool it.
/// </summary>
internal sealed unsafe class GraphReader(GraphArrays arrays, EdgeRules rules, VertexNames names)
{
    private const int SmallestSlice = 1 << 16;

    // Beyond 2 to this power, either way, a float has too little room for the other weights and their sums.
    private const int WidestExponent = 100;

    private readonly ulong key = (ulong)Random.Shared.NextInt64();
    private double scale = 1;

    private interface IEdgeSink
    {
        void Add(int u, int v, float weight);
    }

    public Graph Read(Parallelism parallelism, List<Finding> findings)
    {
        arrays.CheckLengths();
        Finding? onNames = rules.JudgeNames(arrays.Attributes, arrays.Name);
        (Graph graph, Tally tally, bool varies) = arrays.Values?.Holds<float>() == true
            ? Read<float>(parallelism)
            : Read<double>(parallelism);

        bool isFull = arrays.IsMatrix && tally.Links == arrays.Rows * (arrays.Rows - 1L);
        bool seemDistances = varies && isFull && tally is { Loops: 0, Negative: 0 };
        Finding?[] found =
        [
            names.Count > arrays.Rows ? LacksVertices() : null,
            onNames ?? (seemDistances ? InputFindings.MatrixOfDistances() : null),
            tally.Missing > 0 ? InputFindings.MissingMatrixValues(tally.Missing) : null,
            tally.Negative > 0 ? InputFindings.NegativeWeights(tally.Negative, rules.DropNegative) : null,
            tally.Links > (arrays.IsMatrix ? 2 : 1) * graph.EdgeCount
                ? InputFindings.RepeatedEdges(tally.Links, graph.EdgeCount, rules.SumRepeats, rules.KeepWeights)
                : null,
            EdgeWeights.Review(graph),
        ];
        findings.AddRange(found.OfType<Finding>());
        return graph;
    }

    // The finalizer of SplitMix64.
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private Finding LacksVertices() => InputFindings
        .GraphLacksVertices(names.Count - arrays.Rows, "the partitions", Words.Examples(arrays.Lacks ?? []))
        .About("the graph");

    private (Graph Graph, Tally Tally, bool WeightsVary) Read<T>(Parallelism parallelism)
        where T : unmanaged, IFloatingPoint<T>
    {
        (double least, double largest) = rules.KeepWeights ? RangeOfWeights<T>() : (1, 1);

        // Modularity does not depend on the scale, and a power of 2 changes no digit.
        int exponent = largest > 0 ? Math.ILogB(largest) : 0;
        scale = Math.Abs(exponent) > WidestExponent ? Math.ScaleB(1, Math.Min(-exponent, 1023)) : 1;
        if (rules.SumRepeats)
        {
            var sums = new EdgeSums();
            Tally all = Collect<T, Summing>(new(sums), 0, arrays.Entries, lower: true);
            if (!arrays.IsMirrored)
            {
                Collect<T, Summing>(new(sums), 0, arrays.Entries, lower: false);
            }

            return (sums.Build(names.Count, parallelism.Threads), all, least < largest);
        }

        // As in the readers, a graph whose weights are all 1 is unweighted.
        bool weighted = least <= largest && ((float)least, (float)largest) != (1, 1);
        int slices = (int)Math.Clamp(arrays.Entries / SmallestSlice, 1, parallelism.ThreadCount);
        GraphBuilder[] builders = [.. Enumerable.Range(0, slices).Select(_ => new GraphBuilder(weighted))];
        Tally tally = CollectTriangle(lower: true);
        if (tally.Asymmetry != 0)
        {
            CollectTriangle(lower: false);
        }

        return (GraphBuilder.Combine(names.Count, builders, parallelism.Threads), tally, least < largest);

        Tally CollectTriangle(bool lower)
        {
            var tallies = new Tally[slices];
            parallelism.For(slices, slice => tallies[slice] = Collect<T, Building>(
                new(builders[slice]), arrays.Entries * slice / slices, arrays.Entries * (slice + 1) / slices, lower));
            return tallies.Aggregate((sum, next) => sum + next);
        }
    }

    /// <summary>Over the values that can be weights.</summary>
    private (double Least, double Largest) RangeOfWeights<T>()
        where T : unmanaged, IFloatingPoint<T>
    {
        if (arrays.Values is null)
        {
            return (1, 1);
        }

        (double least, double largest) = (double.PositiveInfinity, 0);
        T* values = arrays.Values.Pointer<T>();
        for (long entry = 0, end = arrays.Entries; entry < end; entry++)
        {
            double value = double.CreateTruncating(values[entry]);
            if ((value < least || value > largest) && double.IsFinite(value) && value >= 0 && IsEdge(value))
            {
                (least, largest) = (Math.Min(least, value), Math.Max(largest, value));
            }
        }

        return (least, largest);
    }

    private bool IsEdge(double value) => value switch
    {
        > 0 => true,
        0 => !arrays.IsMatrix,
        < 0 => !rules.DropNegative,
        _ => !arrays.IsDense,
    };

    /// <summary>Adds the entries of one triangle, and counts those of both.</summary>
    private Tally Collect<T, TSink>(TSink sink, long start, long end, bool lower)
        where T : unmanaged, IFloatingPoint<T>
        where TSink : struct, IEdgeSink
    {
        int* sources = Address<int>(arrays.Sources), targets = Address<int>(arrays.Targets);
        int* numbers = Address<int>(arrays.Numbers);
        T* values = Address<T>(arrays.Values);
        (int rows, bool isMirrored, bool keepWeights) = (arrays.Rows, arrays.IsMirrored, rules.KeepWeights);
        (int row, long rowEnd) = (-1, sources is null ? 0 : long.MaxValue);
        Tally tally = default;
        for (long entry = start; entry < end; entry++)
        {
            while (rowEnd <= entry)
            {
                rowEnd = arrays.StartOf(++row + 1);
            }

            int u = sources is null ? row : sources[entry];
            int v = targets is null ? (int)(entry + rows - rowEnd) : targets[entry];
            if ((uint)u >= (uint)rows || (uint)v >= (uint)rows)
            {
                throw Refusal.Of($"the graph has {Words.Vertices(rows)}, but an entry beyond them");
            }

            double value = values is null ? 1 : double.CreateTruncating(values[entry]);
            if (u == v || (isMirrored && u < v))
            {
                tally.Loops += u == v && value != 0 ? 1 : 0;
                continue;
            }

            (u, v) = numbers is null ? (u, v) : (numbers[u], numbers[v]);
            if (value is not (> 0 and < double.PositiveInfinity) && !KeepsUnusual(value, u, v, ref tally))
            {
                continue;
            }

            float weight = keepWeights ? (float)(value * scale) : 1;
            bool isLower = isMirrored || u > v;
            tally.Links++;
            if (!isMirrored)
            {
                ulong pair = isLower ? ((ulong)u << 32) + (ulong)v : ((ulong)v << 32) + (ulong)u;
                ulong hash = Mix(key + pair);
                hash = keepWeights ? Mix(hash + BitConverter.SingleToUInt32Bits(weight)) : hash;
                tally.Asymmetry += isLower ? hash : 0 - hash;
            }

            if (isLower == lower)
            {
                sink.Add(u, v, weight);
            }
        }

        return tally;

        static TItem* Address<TItem>(ForeignArray? array)
            where TItem : unmanaged => array is null ? null : array.Pointer<TItem>();
    }

    private bool KeepsUnusual(double value, int u, int v, ref Tally tally)
    {
        tally.Negative += value < 0 ? 1 : 0;
        tally.Missing += double.IsNaN(value) && arrays.IsDense ? 1 : 0;
        bool isEdge = IsEdge(value);
        if (isEdge && value != 0 && rules.KeepWeights)
        {
            Phrase cause = value < 0 ? InputFindings.NegativeWeight : InputFindings.WeightNotFinite;
            throw Refusal.Of($"the edge between {names[v]} and {names[u]} weighs {value}, but {cause}");
        }

        return isEdge;
    }

    private record struct Tally(long Links, long Loops, long Negative, long Missing, ulong Asymmetry)
    {
        public static Tally operator +(Tally a, Tally b) => new(
            a.Links + b.Links, a.Loops + b.Loops, a.Negative + b.Negative, a.Missing + b.Missing,
            a.Asymmetry + b.Asymmetry);
    }

    private readonly struct Building(GraphBuilder builder) : IEdgeSink
    {
        public void Add(int u, int v, float weight) => builder.Add(u, v, weight);
    }

    private readonly struct Summing(EdgeSums sums) : IEdgeSink
    {
        public void Add(int u, int v, float weight) => sums.Add(u, v, weight);
    }
}
