namespace ConsensusCluster.Core;

/// <summary>
/// Where a level's vertices stand among those that have no edges. A run leaves the latter out, but draws its orders as
/// if they were there, so a seed gives the run that it would give with them.
/// </summary>
/// <param name="Count">The number of places.</param>
/// <param name="OfVertex">The place of each of the level's vertices, ascending; null if none is left out.</param>
internal readonly record struct Places(int Count, int[]? OfVertex = null)
{
    public int this[int vertex] => OfVertex is null ? vertex : OfVertex[vertex];

    /// <summary>How many of the level's vertices stand before a place.</summary>
    public int VerticesBefore(int place)
    {
        int found = OfVertex is null ? place : Array.BinarySearch(OfVertex, place);
        return found < 0 ? ~found : found;
    }

    /// <summary>The places on the next level, whose vertices are parts in the order of their first members.</summary>
    public Places OfParts(ReadOnlySpan<int> partOf, int partCount)
    {
        if (OfVertex is null)
        {
            return new Places(partCount);
        }

        int[] ofPart = new int[partCount];
        for (int vertex = 0, part = 0; part < partCount; vertex++)
        {
            if (partOf[vertex] == part)
            {
                ofPart[part] = part + OfVertex[vertex] - vertex;
                part++;
            }
        }

        return new Places(Count - OfVertex.Length + partCount, ofPart);
    }
}
