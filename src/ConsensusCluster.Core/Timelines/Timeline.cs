using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>
/// A network that changes: a series of slices, in the order of time. A vertex is in a slice if it has an edge there,
/// and a slice without edges is passed over.
/// </summary>
public sealed class Timeline
{
    internal Timeline(int vertexCount, IEnumerable<(TimeSlice Edges, string Name, double Start)> slices)
    {
        (TimeSlice Edges, string Name, double Start)[] kept = [.. slices.Where(slice => slice.Edges.Pairs.Length > 0)];
        if (kept.Length == 0)
        {
            throw Refusal.Of("no slice has an edge between two vertices");
        }

        VertexCount = vertexCount;
        Slices = Array.ConvertAll(kept, slice => slice.Edges);
        Names = Array.ConvertAll(kept, slice => slice.Name);
        Starts = Array.ConvertAll(kept, slice => slice.Start);
    }

    /// <summary>The number of vertices in the whole series.</summary>
    public int VertexCount { get; }

    /// <summary>What each slice is called: its first moment, or the name of its graph.</summary>
    public IReadOnlyList<string> Names { get; }

    internal TimeSlice[] Slices { get; }

    /// <summary>The edges of all slices, each counted once in each slice that has it.</summary>
    internal long EdgeCount => Slices.Sum(slice => (long)slice.Pairs.Length);

    /// <summary>The first moment of each slice, or the position of its graph among those given.</summary>
    internal double[] Starts { get; }

    internal SliceWidth? Width { get; init; }

    internal bool TimesAreDates { get; init; }

    /// <summary>What was noticed while slicing.</summary>
    internal IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>Cuts contacts into slices. Those of one pair within a slice add up.</summary>
    /// <param name="edges">The contacts.</param>
    /// <param name="slice">
    /// How long a slice lasts, such as <c>3600</c>, <c>4h</c>, <c>1d</c> or <c>1y</c>; null for a slice at each time.
    /// </param>
    /// <exception cref="ArgumentException">The edges or the width are not valid, or the slices are tiny.</exception>
    public static Timeline FromEdges(TimedEdges edges, string? slice = null) => Slicing.Cut(edges, slice);

    /// <summary>Makes a slice of each graph. A vertex has the same number in all of them.</summary>
    /// <param name="graphs">The graphs, in the order of time.</param>
    /// <param name="names">What to call each; null for 0, 1, 2 and so on.</param>
    /// <exception cref="ArgumentException">No graph has an edge, or the names do not tell the graphs apart.</exception>
    public static Timeline FromGraphs(IReadOnlyList<Graph> graphs, IReadOnlyList<string>? names = null) => FromSlices(
        graphs.Select(graph => graph.VertexCount).DefaultIfEmpty().Max(),
        [.. graphs.Select(graph => TimeSlice.Of(graph))],
        names);

    internal static Timeline FromSlices(int vertexCount, TimeSlice[] slices, IReadOnlyList<string>? names)
    {
        names ??= [.. slices.Select((_, position) => position.ToString(CultureInfo.InvariantCulture))];
        if (names.Count != slices.Length || names.Distinct().Count() != slices.Length)
        {
            throw Refusal.Of($"the {Words.Count(slices.Length, "graph")} need as many different names");
        }

        string[] empty = [.. names.Where((_, position) => slices[position].Pairs.Length == 0)];
        return new Timeline(vertexCount, slices.Select((slice, position) => (slice, names[position], (double)position)))
        {
            Findings = empty.Length == 0
                ? []
                : [Finding.Note("empty_slices", $"passed over the graphs without edges: {Words.Examples(empty)}")],
        };
    }

    /// <summary>The slice that holds a time, or -1.</summary>
    internal int SliceAt(double time)
    {
        bool canBeCut = Width is not null && (Width.HasUnit ? Times.CanBeDate(time) : Math.Abs(time) <= Times.Largest);
        return Math.Max(-1, Array.BinarySearch(Starts, canBeCut ? Width!.Around(time).Start : time));
    }
}
