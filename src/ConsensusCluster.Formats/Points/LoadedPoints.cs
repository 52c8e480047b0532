using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Points in the order of their files and rows, compensated and transformed.</summary>
public sealed class LoadedPoints
{
    /// <summary>The points.</summary>
    public required PointSet Points { get; init; }

    /// <summary>Each point's id: from its file, as <c>sample:id</c> if samples share ids, or else 0 to n-1.</summary>
    public required VertexIds Ids { get; init; }

    /// <summary>Each point's file, by its name without the extension; null if there is one file.</summary>
    public Annotation? Samples { get; init; }

    /// <summary>Each of the <see cref="PointRequest.LabelColumns"/>.</summary>
    public required IReadOnlyDictionary<string, Annotation> Labels { get; init; }

    /// <summary>What was taken, left out and done to the values.</summary>
    public required IReadOnlyList<Finding> Findings { get; init; }
}
