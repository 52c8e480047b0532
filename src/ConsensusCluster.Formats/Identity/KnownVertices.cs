namespace ConsensusCluster.Formats;

/// <summary>The vertices that the partitions name, and which of them the edge list has mentioned.</summary>
internal sealed class KnownVertices(IdList ids, string source, string reading)
{
    public IdList Ids => ids;

    /// <summary>The file that names them.</summary>
    public string Source => source;

    /// <summary>How that file was understood.</summary>
    public string Reading => reading;

    public bool[] Seen { get; } = new bool[ids.Count];

    public int Visit(int vertex)
    {
        // Reading first keeps the threads from fighting over cache lines.
        if (vertex >= 0 && !Seen[vertex])
        {
            Seen[vertex] = true;
        }

        return vertex;
    }
}
