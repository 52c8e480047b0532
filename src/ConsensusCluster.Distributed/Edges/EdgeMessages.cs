namespace ConsensusCluster.Distributed;

/// <summary>The barrier steps that load, fold and read the edges that workers hold.</summary>
internal enum EdgeStep
{
    /// <summary>Say what this entity holds.</summary>
    Census,

    /// <summary>Copy the entity's share, if it lacks that, out of the graph that its node makes runs on.</summary>
    CutShare,

    /// <summary>Open the job's graph under the worker's data folder.</summary>
    OpenFile,

    /// <summary>Read one wave's edges, from the file or from the share, and file them by their owners.</summary>
    Scatter,

    /// <summary>Fetch that wave's edges from every source.</summary>
    Gather,

    /// <summary>Sort what was gathered into rows without repeats.</summary>
    Sort,

    FirstTwins,
    OtherTwins,
    Sample,
    Weigh,
    LinksOfSmall,
}

/// <summary>Asks an entity for one step on its edges.</summary>
/// <param name="Step">The barrier.</param>
/// <param name="Index">The entity.</param>
/// <param name="Kind">What to do.</param>
/// <param name="Layout">Whose edges.</param>
/// <param name="Pass">Names the shuffle, or the request, that this is part of.</param>
/// <param name="Wave">The waves of the shuffle that are done.</param>
internal sealed record EdgeTask(long Step, int Index, EdgeStep Kind, EdgeLayout Layout, long Pass, int Wave)
    : IRoundMessage, IAssignment
{
    /// <summary>Names this wave's outboxes.</summary>
    public long WaveId => (Pass << 32) | (uint)Wave;
}

/// <summary>
/// How a graph is shared out. The first entities hold its edges, and all hold a range of the folded graph.
/// </summary>
/// <param name="Graph">Names the graph.</param>
/// <param name="Vertices">Its vertices.</param>
/// <param name="Holders">The entities that hold a share of its edges.</param>
/// <param name="Ranges">All entities.</param>
/// <param name="Folding">Names the current folding of it.</param>
/// <param name="FoldedVertices">The vertices that this left, once they are known.</param>
internal sealed record EdgeLayout(
    long Graph, int Vertices, int Holders, int Ranges, long Folding = 0, int FoldedVertices = 0)
{
    public int RangeLength => Math.Max(1, Core.Parallelism.SliceCount(FoldedVertices, Ranges));

    public Core.VertexRange RangeOf(int index) => new(StartOf(index), StartOf(index + 1));

    private int StartOf(int index) => (int)Math.Min(FoldedVertices, (long)index * RangeLength);
}

/// <summary>One pass that moves edges to their owners, in waves, so that little is ever under way.</summary>
/// <param name="IsFolded">Whether it makes the folded graph's ranges, rather than the graph's shares.</param>
/// <param name="Wanted">For each owner, whether it lacks its edges. The others' are dropped at the source.</param>
/// <param name="Sources">The entities that scatter; none if the coordinator does.</param>
/// <param name="Waves">In how many waves entities scatter.</param>
internal sealed record Shuffle(bool IsFolded, bool[] Wanted, int[] Sources, int Waves);

/// <summary>An entity's answer to <see cref="EdgeStep.Census"/>.</summary>
/// <param name="Node">Its node.</param>
/// <param name="HasDataFolder">Whether the node may read files itself.</param>
/// <param name="HasShare">Whether it has its share of the graph.</param>
/// <param name="HasRange">Whether it has its range of the folded graph.</param>
/// <param name="BoundaryEdges">At most how many edges of its share outlast the folding.</param>
internal sealed record Holding(string Node, bool HasDataFolder, bool HasShare, bool HasRange, long BoundaryEdges);

/// <summary>An entity's answer to <see cref="EdgeStep.Sort"/>.</summary>
internal sealed record SortedEdges(string Node, long Edges, ulong Digest, long BytesGathered);

/// <summary>An entity was asked about edges that it does not hold, because it has moved to another node.</summary>
internal sealed class LostEdgesException() : Exception("a range no longer has its edges");
