using System.Numerics;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>
/// A graph in the caller's memory, as compressed rows or as a list of pairs. Python has checked the row offsets and the
/// lengths; the vertices and weights are checked here, as they are read. An address of 0 is an array that is not there.
/// </summary>
internal sealed unsafe record GraphArrays
{
    private const int SmallestSlice = 1 << 16;

    /// <summary>The graph's own vertices. The job may have more, without edges.</summary>
    public int Rows { get; init; }

    public long Entries { get; init; }

    /// <summary>Where each row starts, and the last one ends, as int64.</summary>
    public long Starts { get; init; }

    /// <summary>Each entry's row, as int32, in place of <see cref="Starts"/>.</summary>
    public long Sources { get; init; }

    /// <summary>Each entry's column, as int32.</summary>
    public long Targets { get; init; }

    /// <summary>Each entry's value, as float32 or float64.</summary>
    public long Values { get; init; }

    public bool DoubleValues { get; init; }

    /// <summary>Each row's number in the job, as int32, if that is not its own.</summary>
    public long Numbers { get; init; }

    /// <summary>True for a matrix.</summary>
    public bool ZeroIsNoEdge { get; init; }

    public bool KeepWeights { get; init; }

    public bool DropNegative { get; init; }

    /// <summary>
    /// Most matrices hold each edge twice, and sorting out those repeats would take longer than the search. So the
    /// entries above the diagonal are read only if their checksum is not that of the entries below it. The checksum has
    /// 64 bits and a random key, so no input can be made to fool it.
    /// </summary>
    public Graph Build(int vertices, ParallelOptions parallel)
    {
        int slices = (int)Math.Clamp(Entries / SmallestSlice, 1, parallel.MaxDegreeOfParallelism);
        bool weighted = KeepWeights && (DoubleValues ? HasWeights<double>() : HasWeights<float>());
        GraphBuilder[] builders = [.. Enumerable.Range(0, slices).Select(_ => new GraphBuilder(weighted))];
        ulong key = (ulong)Random.Shared.NextInt64(), asymmetry = 0;
        CollectTriangle(lower: true);
        if (asymmetry != 0)
        {
            CollectTriangle(lower: false);
        }

        return GraphBuilder.Combine(vertices, builders, parallel.MaxDegreeOfParallelism);

        void CollectTriangle(bool lower) => Parallel.For(0, slices, parallel, slice =>
        {
            (long start, long end) = (Entries * slice / slices, Entries * (slice + 1) / slices);
            Interlocked.Add(ref asymmetry, DoubleValues
                ? Collect<double>(builders[slice], start, end, lower, key)
                : Collect<float>(builders[slice], start, end, lower, key));
        });
    }

    // The finalizer of SplitMix64.
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    // As in the readers, a graph whose weights are all 1 is unweighted.
    private bool HasWeights<T>()
        where T : unmanaged, IFloatingPoint<T>
    {
        for (long entry = 0; Values != 0 && entry < Entries; entry++)
        {
            T value = ((T*)Values)[entry];
            if (IsEdge(value) && float.CreateTruncating(value) != 1)
            {
                return true;
            }
        }

        return false;
    }

    private bool IsEdge<T>(T value)
        where T : unmanaged, IFloatingPoint<T> =>
        value > T.Zero || !(value == T.Zero ? ZeroIsNoEdge : value < T.Zero && DropNegative);

    /// <summary>Adds one triangle's entries, and returns the lower one's checksum less the upper one's.</summary>
    private ulong Collect<T>(GraphBuilder builder, long start, long end, bool lower, ulong key)
        where T : unmanaged, IFloatingPoint<T>
    {
        var starts = (long*)Starts;
        int* sources = (int*)Sources, targets = (int*)Targets, numbers = (int*)Numbers;
        var values = (T*)Values;
        (int row, ulong asymmetry) = (0, 0);
        for (long entry = start; entry < end; entry++)
        {
            while (starts is not null && row + 1 < Rows && starts[row + 1] <= entry)
            {
                row++;
            }

            int u = starts is null ? sources[entry] : row, v = targets[entry];
            if ((uint)u >= (uint)Rows || (uint)v >= (uint)Rows)
            {
                throw new ArgumentException($"The graph has {Rows} vertices, but an entry at ({u}, {v}).");
            }

            T value = values is null ? T.One : values[entry];
            if (!IsEdge(value))
            {
                continue;
            }

            float weight = float.CreateTruncating(value);
            ulong hash = Mix(key + (u > v ? ((ulong)u << 32) + (ulong)v : ((ulong)v << 32) + (ulong)u));
            if (KeepWeights)
            {
                hash = weight is >= 0 and <= float.MaxValue
                    ? Mix(hash + BitConverter.SingleToUInt32Bits(weight))
                    : throw BadWeight(u, v, double.CreateTruncating(value));
            }

            asymmetry += u > v ? hash : u < v ? 0 - hash : 0;
            if (u > v == lower)
            {
                builder.Add(numbers is null ? u : numbers[u], numbers is null ? v : numbers[v], weight);
            }
        }

        return asymmetry;
    }

    private static ArgumentException BadWeight(int u, int v, double weight) => new(
        $"The edge between the vertices at positions {u} and {v} weighs {weight}, but runs need weights "
        + "that are finite and not negative; "
        + (weight < 0 ? "negative='drop' leaves such edges out." : "ignore_weights=True does without."));
}
