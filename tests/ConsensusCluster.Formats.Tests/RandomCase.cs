using System.Globalization;
using PureHDF;

namespace ConsensusCluster.Formats.Tests;

/// <summary>
/// A random graph and partition, with a plain writer for every format. Vertex i is named <c>c{i}</c>.
/// </summary>
internal sealed class RandomCase
{
    public RandomCase(int seed, int size)
    {
        var random = new Random(seed);
        Size = size;
        Labels = [.. Enumerable.Range(0, size).Select(_ => random.Next(2 + (size / 10)))];
        (int U, int V)[] pairs = [.. Enumerable.Range(0, 3 * size).Select(i => (U: i % size, V: random.Next(size)))
            .Where(pair => pair.U != pair.V).Select(pair => (Math.Min(pair.U, pair.V), Math.Max(pair.U, pair.V)))
            .Distinct()];
        random.Shuffle(pairs);
        Edges = [.. pairs.Select(pair => (pair.U, pair.V, random.Next(1, 9)))];
    }

    public int Size { get; }

    public int[] Labels { get; }

    public (int U, int V, int Weight)[] Edges { get; }

    private IEnumerable<int> Vertices => Enumerable.Range(0, Size);

    public Dictionary<string, string> Graphs() => new()
    {
        ["numbers.txt"] = EachEdge((u, v, w) => $"{v} {u} {w}"),
        ["names.csv"] = "source,target,weight\r\n" + EachEdge((u, v, w) => $"c{u},\"c{v}\",{w}.0\r"),
        ["g.mtx"] = $"%%MatrixMarket matrix coordinate real symmetric\n{Size} {Size} {Edges.Length}\n"
            + EachEdge((u, v, w) => $"{v + 1} {u + 1} {w}.000e+00"),
        ["metis"] = $"{Size} {Edges.Length} 1\n"
            + Lines(Rows().Select(row => string.Join(' ', row.Select(entry => $"{entry.Vertex + 1} {entry.Weight}")))),
        ["g.net"] = $"*Vertices {Size}\n" + EachVertex(v => $"{v + 1} \"c{v}\"") + "*Edges\n"
            + EachEdge((u, v, w) => $"{u + 1} {v + 1} {w}"),
        ["g.gml"] = "graph [\n" + EachVertex(v => $"node [ id {v} label \"c{v}\" ]")
            + EachEdge((u, v, w) => $"edge [ source {u} target {v} weight {w} ]") + "]\n",
        ["g.graphml"] = "<graphml><key id='d0' attr.name='weight'/><graph>\n" + EachVertex(v => $"<node id='c{v}'/>")
            + EachEdge((u, v, w) => $"<edge source='c{u}' target='c{v}'><data key='d0'>{w}</data></edge>")
            + "</graph></graphml>\n",
    };

    public Dictionary<string, string> Partitions() => new()
    {
        ["clusters"] = Lines(Vertices.GroupBy(v => Labels[v]).Select(group => string.Join(' ', group.Reverse()))),
        ["labels"] = EachVertex(v => $"type {Labels[v]}"),
        ["pairs"] = Lines(Vertices.Reverse().Select(v => $"{v}\t{Labels[v] * 7}")),
        ["named.csv"] = ",run\n" + EachVertex(v => $"c{v},{Labels[v]}.0"),
        ["named.txt"] = "\"run\"\n" + EachVertex(v => $"\"c{v}\" \"k{Labels[v]}\""),
        ["pajek.clu"] = $"*Vertices {Size}\n" + EachVertex(v => $"{Labels[v] + 1}"),
        ["infomap.clu"] = "# node_id module flow\n" + EachVertex(v => $"{v} {Labels[v]} 0.{v + 1001}"),
    };

    public void WriteAnnData(string path)
    {
        List<(int Vertex, int Weight)>[] rows = Rows();
        int offset = 0;
        var obs = new H5Group
        {
            ["_index"] = Vertices.Select(v => $"c{v}").ToArray(),
            ["leiden_1"] = new H5Group
            {
                ["codes"] = Labels.Select(label => (short)label).ToArray(),
                ["categories"] = Enumerable.Range(0, Labels.Max() + 1)
                    .Select(label => label.ToString(CultureInfo.InvariantCulture)).ToArray(),
            },
            ["plain"] = Labels.Select(label => (double)label).ToArray(),
            ["gappy"] =
                new H5Group { ["values"] = Labels, ["mask"] = Vertices.Select(v => (byte)(v < 3 ? 1 : 0)).ToArray() },
        };
        var matrix = new H5Group
        {
            ["indptr"] = rows.Select(row => offset += row.Count).Prepend(0).ToArray(),
            ["indices"] = rows.SelectMany(row => row).Select(entry => entry.Vertex).ToArray(),
            ["data"] = rows.SelectMany(row => row).Select(entry => (float)entry.Weight).ToArray(),
        };
        new H5File { ["obs"] = obs, ["obsp"] = new H5Group { ["connectivities"] = matrix } }.Write(path);
    }

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    private string EachVertex(Func<int, string> line) => Lines(Vertices.Select(line));

    private string EachEdge(Func<int, int, int, string> line) =>
        Lines(Edges.Select(edge => line(edge.U, edge.V, edge.Weight)));

    private List<(int Vertex, int Weight)>[] Rows()
    {
        List<(int, int)>[] rows = [.. Vertices.Select(_ => new List<(int, int)>())];
        foreach ((int u, int v, int weight) in Edges)
        {
            rows[u].Add((v, weight));
            rows[v].Add((u, weight));
        }

        return rows;
    }
}
