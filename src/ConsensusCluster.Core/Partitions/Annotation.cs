namespace ConsensusCluster.Core;

/// <summary>
/// The user's own label for each vertex: an annotation, an earlier result, or the sample of each cell.
/// </summary>
/// <param name="Codes">For each vertex, its position in <paramref name="Levels"/>; negative if it has no label.</param>
/// <param name="Levels">The distinct labels.</param>
public sealed record Annotation(ReadOnlyMemory<int> Codes, IReadOnlyList<string> Levels);
