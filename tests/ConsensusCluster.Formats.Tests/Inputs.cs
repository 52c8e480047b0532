using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

/// <summary>Writes small files, loads them, and describes the result as text.</summary>
public abstract class Inputs : IDisposable
{
    /// <summary>Two triangles joined by an edge, on six vertices.</summary>
    protected const string Matrix =
        "%%MatrixMarket matrix coordinate pattern symmetric\n6 6 7\n2 1\n3 1\n3 2\n4 3\n5 4\n6 4\n6 5\n";
    protected const string MatrixEdges = "0-1 0-2 1-2 2-3 3-4 3-5 4-5";

    // Two lines of a wide terminal.
    private const int LongestRefusal = 260;

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The edges under the user's ids, with any weights.</summary>
    protected static string Edges(LoadedInputs inputs)
    {
        Graph graph = inputs.Graph!;
        var edges = new List<(int U, int V, float Weight)>();
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            for (int i = 0; i < graph.EarlierNeighbours(vertex).Length; i++)
            {
                edges.Add(
                    (graph.EarlierNeighbours(vertex)[i], vertex, graph.IsWeighted
                        ? graph.EarlierWeights(vertex)[i]
                        : 1));
            }
        }

        static string Weight(float weight) => weight == 1 ? "" : FormattableString.Invariant($":{weight}");
        return string.Join(
            ' ', edges.Order().Select(edge => $"{inputs.Ids[edge.U]}-{inputs.Ids[edge.V]}{Weight(edge.Weight)}"));
    }

    /// <summary>The communities under the user's ids, as in <c>a b|c</c>.</summary>
    protected static string Clusters(Partition partition, VertexIds ids) =>
        string.Join('|', Enumerable.Range(0, ids.Count).GroupBy(vertex => partition[vertex])
            .Select(group => string.Join(' ', group.Select(vertex => ids[vertex]))));

    protected static string Clusters(LoadedInputs inputs) =>
        string.Join(" / ", inputs.Partitions.Select(named => Clusters(named.Partition, inputs.Ids)));

    protected static string[] RowIds(LoadedInputs inputs) =>
        [.. Enumerable.Range(0, inputs.Ids.Count).Select(row => inputs.Ids[inputs.Ids.VertexOfRow(row)])];

    /// <summary>Some finding says this, and none names an option in plain text.</summary>
    protected static void AssertNote(LoadedInputs inputs, string part)
    {
        Assert.Contains(inputs.Notes, note => note.Contains(part, StringComparison.Ordinal));
        Assert.All(inputs.Findings, finding => Assert.DoesNotMatch(" --[a-z]", finding.Spell(_ => "")));
    }

    /// <summary>The message of the input error, without the folder.</summary>
    protected string Refusal(InputRequest request)
    {
        string message = Assert.Throws<InputException>(() => InputLoader.Load(request)).Message;
        Assert.DoesNotContain('\n', message);
        message = message.Replace(Folder.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
        Assert.True(message.Replace(Repository.Root, "", StringComparison.Ordinal).Length <= LongestRefusal, message);
        return message;
    }

    protected string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    protected string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(Folder.PathOf(name), bytes);
        return Folder.PathOf(name);
    }

    protected InputRequest Request(string? graph, params string[] partitions) => new()
    {
        Graph = graph is null ? null : Save("g", graph),
        Partitions = [.. partitions.Select((text, i) => Save($"p{i}", text))],
    };

    protected LoadedInputs Load(string? graph, params string[] partitions) =>
        InputLoader.Load(Request(graph, partitions));
}
