using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// The part of a plain file in which each line is an edge, and all that is needed to read any run of it.
/// </summary>
/// <param name="Offset">The first byte.</param>
/// <param name="FirstLine">The number of the line that starts there.</param>
internal abstract record EdgeLines(long Offset, long FirstLine)
{
    /// <summary>The number of vertices that the lines may name.</summary>
    public abstract int VertexCount { get; }

    /// <summary>Reads a run of the lines, counting them from 1.</summary>
    public abstract PartSummary ReadPart(TextInput text, EdgeSinks sinks, int threads);

    /// <summary>Adds the notes on all the parts together; false if together they are faulty.</summary>
    public abstract bool Conclude(string file, IReadOnlyList<PartSummary> parts, List<Finding> findings);

    /// <summary>Writes what a worker needs besides the offset.</summary>
    public abstract void Write(BinaryWriter writer);
}
