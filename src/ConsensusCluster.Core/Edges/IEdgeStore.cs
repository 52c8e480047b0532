namespace ConsensusCluster.Core;

/// <summary>
/// A graph's edges where they are held, in this process or on workers, with the steps that read them.
/// </summary>
internal interface IEdgeStore
{
    int VertexCount { get; }

    long EdgeCount { get; }

    /// <summary>What loading and folding have cost each node; empty where the edges are in this process.</summary>
    IReadOnlyList<EdgeWork> Work { get; }

    /// <summary>Folds the twins. What an earlier call returned must no longer be searched.</summary>
    FoldedGraph Fold(SignatureIndex signatures, Objective objective, Parallelism parallelism);

    /// <summary>The edges that leave the communities from <paramref name="firstSmall"/> on.</summary>
    CommunityLinks LinksOfSmall(Partition partition, int firstSmall, Parallelism parallelism);

    /// <summary>The <see cref="EdgeSample"/>, in no fixed order.</summary>
    List<Edge> Sample(Parallelism parallelism);

    /// <summary>The edges inside and between a partition's communities.</summary>
    CommunityWeights Weigh(Partition partition, Parallelism parallelism);
}

/// <summary>The edges in this process, as one share.</summary>
internal sealed class LocalEdgeStore(Graph graph) : IEdgeStore
{
    public int VertexCount => graph.VertexCount;

    public long EdgeCount => graph.EdgeCount;

    public IReadOnlyList<EdgeWork> Work => [];

    public FoldedGraph Fold(SignatureIndex signatures, Objective objective, Parallelism parallelism) =>
        TwinFolding.Fold(graph, signatures, objective, parallelism);

    public CommunityLinks LinksOfSmall(Partition partition, int firstSmall, Parallelism parallelism) =>
        CommunityLinks.Count(EdgeShare.Whole(graph), partition.Labels, firstSmall, partition.CommunityCount);

    public List<Edge> Sample(Parallelism parallelism) => EdgeSample.Of(EdgeShare.Whole(graph), VertexCount);

    public CommunityWeights Weigh(Partition partition, Parallelism parallelism) =>
        CommunityWeights.Of(graph, partition, parallelism);
}

/// <summary>The edges between folded vertices, wherever they are held.</summary>
internal interface IFoldedEdges
{
    /// <summary>
    /// A hash of the graph's edges and of how they were folded, which is the same wherever they are held.
    /// </summary>
    ulong Digest(Parallelism parallelism);

    /// <summary>
    /// The same edges in this process. Where workers hold them, that reads and folds the whole graph here.
    /// </summary>
    LocalFoldedEdges InThisProcess();
}

/// <param name="Rows">Every neighbour of each folded vertex.</param>
/// <param name="Graph">The edges that they stand for.</param>
internal sealed record LocalFoldedEdges(AdjacencyRows Rows, FoldedShare Graph) : IFoldedEdges
{
    public static ulong Digest(ulong ofEdges, ReadOnlySpan<int> foldedVertexOf)
    {
        for (int vertex = 0; vertex < foldedVertexOf.Length; vertex++)
        {
            ofEdges += BitHash.Scramble(~BitHash.Pack(vertex, foldedVertexOf[vertex]));
        }

        return ofEdges;
    }

    public ulong Digest(Parallelism parallelism) => Digest(Graph.Share.Digest(parallelism), Graph.FoldedVertexOf);

    public LocalFoldedEdges InThisProcess() => this;
}
