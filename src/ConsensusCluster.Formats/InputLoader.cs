using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads a graph and partitions, and puts them on one numbering of the vertices.</summary>
public static class InputLoader
{
    /// <summary>Reads everything that the request names.</summary>
    /// <exception cref="InputException">A file is missing or faulty, or the files do not belong together.</exception>
    public static LoadedInputs Load(InputRequest request, CancellationToken cancellation = default)
    {
        Graph? graph = null;
        if (request.Graph is not null)
        {
            using var source = ByteSource.Open(request.Graph);
            using var input = new TextInput(source, cancellation);
            var reader = new MatrixMarketReader(input);
            Limits.CheckSize(request, input.Name, input.Line, reader.VertexCount, reader.EntryCount, request.Partitions.Count);
            GraphFile file = reader.Read(request);
            graph = EdgeSink.Build(file.VertexCount, file.Edges, request.Threads);
        }

        var partitions = new NamedPartition[request.Partitions.Count];
        OrderedWork.For(partitions.Length, request.Threads, i => partitions[i] = new(request.Partitions[i], ReadClusters(request.Partitions[i], cancellation)));
        return new LoadedInputs
        {
            Graph = graph,
            Partitions = partitions,
            Truth = request.Truth is null ? null : ReadClusters(request.Truth, cancellation),
            Ids = VertexIds.Range(graph?.VertexCount ?? partitions[0].Partition.VertexCount),
        };
    }

    private static Partition ReadClusters(string path, CancellationToken cancellation)
    {
        using var source = ByteSource.Open(path);
        using var input = new TextInput(source, cancellation);
        List<int> vertices = [], lines = [];
        while (input.TryReadContent(out ReadOnlySpan<byte> line))
        {
            while (!line.IsEmpty)
            {
                vertices.Add(Numbers.TryParseWhole(Token.NextWord(ref line), out long vertex) ? (int)vertex : throw input.Error("expected vertex numbers"));
                lines.Add((int)input.Line);
            }
        }

        int[] labels = new int[vertices.Count];
        for (int i = 0; i < labels.Length; i++)
        {
            labels[(uint)vertices[i] < labels.Length && labels[vertices[i]] == 0 ? vertices[i] : throw new InputException(path, lines[i], $"vertex {vertices[i]} is out of range or listed twice")] = lines[i];
        }

        return Partition.FromLabels(labels);
    }
}
