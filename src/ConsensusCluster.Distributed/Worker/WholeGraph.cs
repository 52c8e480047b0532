using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// The edges of the graph that a node makes runs on. Its entities cut their shares from these, so that no edge is sent
/// to it twice.
/// </summary>
internal sealed class WholeGraph
{
    public Marked<Graph>? Edges { get; private set; }

    public void Keep(long name, Graph graph) => Edges = new(name, new Graph(new AdjacencyRows(
        graph.VertexCount, [.. graph.Earlier.Blocks.Select(block => block with { Weights = null })])));

    public void Forget() => Edges = null;
}
