namespace ConsensusCluster.Formats;

/// <summary>One thread's edges as they were read, waiting for a step that needs them all.</summary>
internal sealed class KeptEdges
{
    private const int ChunkEdges = 1 << 14;

    private readonly List<(RawEdge[] Edges, int Count)> chunks = [];

    public void Add(Span<RawEdge> edges)
    {
        if (chunks.Count == 0 || chunks[^1].Count + edges.Length > chunks[^1].Edges.Length)
        {
            int size = chunks.Count == 0 ? edges.Length : Math.Max(ChunkEdges, edges.Length);
            chunks.Add((GC.AllocateUninitializedArray<RawEdge>(size), 0));
        }

        (RawEdge[] chunk, int count) = chunks[^1];
        edges.CopyTo(chunk.AsSpan(count));
        chunks[^1] = (chunk, count + edges.Length);
    }

    public void Visit(BatchHandler handler)
    {
        foreach ((RawEdge[] edges, int count) in chunks)
        {
            handler(edges.AsSpan(0, count));
        }
    }

    /// <summary>Hands the edges on, and frees each chunk as it goes.</summary>
    public void Drain(BatchHandler handler)
    {
        for (int i = 0; i < chunks.Count; chunks[i++] = ([], 0))
        {
            handler(chunks[i].Edges.AsSpan(0, chunks[i].Count));
        }
    }
}
