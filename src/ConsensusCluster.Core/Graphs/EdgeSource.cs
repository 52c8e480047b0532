namespace ConsensusCluster.Core;

/// <summary>
/// The edges of a job: a <see cref="Graph"/> in memory, or a file that is read when the edges are needed, so that a
/// coordinator can pass them to its workers without holding them.
/// </summary>
public abstract class EdgeSource
{
    private protected EdgeSource()
    {
    }

    /// <summary>The number of vertices.</summary>
    internal abstract int Order { get; }

    /// <summary>About how many edges there are, for estimates of memory; 0 if that is unknown.</summary>
    internal abstract long ExpectedEdges { get; }

    /// <summary>The graph, if it is in this process already.</summary>
    internal Graph? Loaded => this as Graph;

    /// <summary>Its file in parts that workers can read themselves; null if it has no such file.</summary>
    internal virtual IEdgeParts? FileParts => null;

    /// <summary>What only reading the edges showed, once they are counted. A graph in memory has told it all.</summary>
    internal virtual IReadOnlyList<Finding> FindingsAfterReading(long distinctEdges) => [];

    /// <summary>
    /// Reads every edge, in any order and direction, repeats and self-loops included. It may be called again, and
    /// then gives the same edges. Each thread that reads asks for one handler.
    /// </summary>
    internal abstract void ReadEdges(Func<EdgeHandler> handlerForThread, Parallelism parallelism);

    /// <summary>The whole graph in this process.</summary>
    internal abstract Graph Load(Parallelism parallelism);
}

/// <summary>A coordinator's side of a file that its workers read in parts.</summary>
internal interface IEdgeParts
{
    /// <summary>The bytes that the parts share.</summary>
    long Bytes { get; }

    /// <summary>All that a worker needs to find the file and read a part.</summary>
    byte[] Describe();

    /// <summary>Whether the summaries of all parts, in order, show that exactly this file's edges were read.</summary>
    bool Conclude(IReadOnlyList<byte[]> summaries, Parallelism parallelism);
}

/// <summary>Two vertex numbers.</summary>
internal readonly record struct Edge(int U, int V);

/// <summary>
/// Takes a batch of edges, which are valid only during the call. It may block, to slow the reader down.
/// </summary>
internal delegate void EdgeHandler(ReadOnlySpan<Edge> edges);
