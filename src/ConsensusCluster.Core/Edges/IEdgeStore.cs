namespace ConsensusCluster.Core;

/// <summary>A graph's edges where they are held, with every step that reads them.</summary>
internal interface IEdgeStore
{
    int VertexCount { get; }

    long EdgeCount { get; }

    /// <summary>What loading and folding have cost each node; empty where the edges are in this process.</summary>
    IReadOnlyList<EdgeWork> Work { get; }

    Graph Graph { get; }
}

/// <summary>The edges in this process, as one share.</summary>
internal sealed class LocalEdgeStore(Graph graph) : IEdgeStore
{
    public int VertexCount => graph.VertexCount;

    public long EdgeCount => graph.EdgeCount;

    public IReadOnlyList<EdgeWork> Work => [];

    public Graph Graph => graph;
}
