using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Writes a graph as a symmetric Matrix Market coordinate file.</summary>
public static class MatrixMarketWriter
{
    /// <summary>Writes a file, whole or not at all.</summary>
    public static void Write(string path, Graph graph) => AtomicFile.Write(path, stream => Write(stream, graph));

    /// <summary>Writes to a stream, which stays open.</summary>
    public static void Write(Stream stream, Graph graph)
    {
        // An unweighted graph gets the value 1 and not the type "pattern", which fewer programs read.
        var output = new TextOutput(stream);
        output.Write(
            Token.Encode($"%%MatrixMarket matrix coordinate {(graph.IsWeighted ? "real" : "integer")} symmetric\n"));
        output.Write(Token.Encode($"{graph.VertexCount} {graph.VertexCount} {graph.EdgeCount}\n"));
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            ReadOnlySpan<int> neighbours = graph.EarlierNeighbours(vertex);
            ReadOnlySpan<float> weights = graph.EarlierWeights(vertex);
            for (int i = 0; i < neighbours.Length; i++)
            {
                output.Write(vertex + 1);
                output.Write(' ');
                output.Write(neighbours[i] + 1);
                if (weights.IsEmpty)
                {
                    output.Write(" 1\n"u8);
                }
                else
                {
                    output.Write(' ');
                    output.WriteExact(weights[i]);
                    output.Write('\n');
                }
            }
        }

        output.Flush();
    }
}
