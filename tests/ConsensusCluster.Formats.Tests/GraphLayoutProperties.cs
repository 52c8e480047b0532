using System.Globalization;
using ConsensusCluster.Core;
using CsCheck;

namespace ConsensusCluster.Formats.Tests;

/// <summary>Random graphs, written in the layouts that users have, read right or are refused.</summary>
public sealed class GraphLayoutProperties : Inputs
{
    private const int Trials = 30;

    private static readonly Gen<Drawing> AnyDrawing = Gen.Select(
        Gen.Int[40, 250], Gen.Int[2, 5], Gen.Bool, Gen.Int[0, 1000],
        Gen.OneOf(",", "\t", ";", " "), Gen.OneOf("{0}", "{0}07", "cell{0}", "AC{0}GT-1", "Lee{0}, A"),
            Gen.OneOf("\n", "\r\n"),
        (vertices, degree, sorted, seed, separator, id, end) =>
            new Drawing(vertices, degree, sorted, seed, separator, id, end));

    // A template names the columns: the ends u and v, a decimal weight w, a whole one c, and others that are neither.
    [Theory]
    [InlineData("", "u v")]
    [InlineData("", "u v w")]
    [InlineData("", "u v c")]
    [InlineData("", "u v c time")]
    [InlineData("source target", "u v")]
    [InlineData("weight to from type", "w v u type")]
    [InlineData("id node1 node2", "row u v")]
    [InlineData("time gene_a gene_b score", "time u v w")]
    [InlineData("from to", "row u v")]
    [InlineData("_ x y n", "row u v c")]
    [InlineData("source type target", "u type v")]
    public void EdgeListsWithEvidenceReadRight(string header, string columns) => ForEach(drawing =>
    {
        InputRequest request = Request(drawing.Table(header, columns));
        string[] expected = drawing.Expected(Array.Find(columns.Split(' '), column => column is "w" or "c") ?? "");
        Assert.Equal(expected, Found(InputLoader.Load(request)));

        using var streamed = (StreamedGraph)InputLoader.Load(request with { StreamEdges = true }).Edges!;
        Assert.Equal(expected.Length, streamed.Load(new Parallelism(2)).EdgeCount);
    });

    [Theory]
    [InlineData("row u v")]
    [InlineData("row u v w")]
    [InlineData("time u v")]
    [InlineData("date u v")]
    [InlineData("year u v")]
    [InlineData("layer u v c")]
    [InlineData("type u v")]
    [InlineData("w u v")]
    [InlineData("u type v")]
    [InlineData("u w v")]
    public void OtherColumnsReadRightOrAreRefusedWithAFlagThatWorks(string columns) => ForEach(drawing =>
    {
        InputRequest request = Request(drawing.Table("", columns)) with { KeepWeights = false };
        string Place(string column) => $"{Array.IndexOf(columns.Split(' '), column) + 1}";
        try
        {
            Assert.Equal(drawing.Expected(""), Found(InputLoader.Load(request)));
        }
        catch (InputException refusal)
        {
            Assert.Contains("--edge-columns", refusal.Message);
        }

        Assert.Equal(drawing.Expected(""),
            Found(InputLoader.Load(request with { EdgeColumns = [Place("u"), Place("v")] })));
    });

    [Fact]
    public void NamedMatricesReadRight() =>
        ForEach(drawing => Assert.Equal(drawing.Expected("w"), Found(Load(drawing.Matrix()))));

    [Fact]
    public void AdjacencyListsAndMeasurementsAreRefused() => ForEach(drawing =>
    {
        Assert.Matches("one line for each|--edge-columns", Refusal(Request(drawing.AdjacencyLists())));
        Assert.Contains("measurements", Refusal(Request(drawing.Table("", "row w w w"))));
    });

    private static void ForEach(Action<Drawing> assert)
    {
        for (uint trial = 1; trial <= Trials; trial++)
        {
            Assert.All([AnyDrawing.Generate(new PCG(1, trial * 0x9E3779B97F4A7C15), null, out _)], assert);
        }
    }

    private static string[] Found(LoadedInputs inputs)
    {
        Graph graph = inputs.Graph!;
        return [.. Enumerable.Range(0, graph.VertexCount).SelectMany(vertex =>
            graph.EarlierNeighbours(vertex).ToArray().Select(
            (other, i) => Spell(inputs.Ids[vertex], inputs.Ids[other], graph.IsWeighted
                ? graph.EarlierWeights(vertex)[i] : 1)))
            .Order(StringComparer.Ordinal)];
    }

    private static string Spell(string u, string v, float weight) =>
        FormattableString.Invariant($"{string.Join('|', new[] { u, v }.Order(StringComparer.Ordinal))}|{weight}");

    /// <summary>A random graph and a way to write it.</summary>
    private sealed record Drawing(int Vertices, int Degree, bool Sorted, int Seed, string Separator, string Id,
        string LineEnd)
    {
        private (int U, int V)[] Edges => field ??= Draw();

        public string[] Expected(string weight) => [.. Edges
            .Select((edge, row) => Spell(Name(edge.U), Name(edge.V),
                weight == "" ? 1 : float.Parse(Cell(weight, row), CultureInfo.InvariantCulture)))
            .Order(StringComparer.Ordinal)];

        public string Table(string header, string columns) =>
            (header == "" ? "" : Line(header.Split(' ').Select(name => name.Trim('_'))))
            + string.Concat(Edges.Select((_, row) => Line(columns.Split(' ').Select(column => Cell(column, row)))));

        public string Matrix()
        {
            string[][] cells = [.. Enumerable.Range(0, Vertices).Select(_ =>
                Enumerable.Repeat("0", Vertices).ToArray())];
            foreach ((int row, (int u, int v)) in Edges.Index())
            {
                cells[u][v] = cells[v][u] = Cell("w", row);
            }

            return Line(["", .. Enumerable.Range(0, Vertices).Select(Name)])
                + string.Concat(cells.Select((row, vertex) => Line([Name(vertex), .. row])));
        }

        public string AdjacencyLists() => string.Concat(Edges.Concat(Edges.Select(edge => (U: edge.V, V: edge.U)))
            .GroupBy(edge => edge.U, edge => Name(edge.V)).Select(list => Line([Name(list.Key), .. list])));

        private (int U, int V)[] Draw()
        {
            var random = new Random(Seed);
            IEnumerable<(int U, int V)> edges = Enumerable.Range(0, Vertices * Degree)
                .Select(_ => (U: random.Next(Vertices), V: random.Next(Vertices)))
                .Where(edge => edge.U != edge.V).DistinctBy(edge =>
                    (Math.Min(edge.U, edge.V), Math.Max(edge.U, edge.V)));
            return [.. Sorted ? edges.Order() : edges];
        }

        private string Name(int vertex) => string.Format(CultureInfo.InvariantCulture, Id, vertex + 1);

        private string Cell(string column, int row) => column switch
        {
            "u" => Name(Edges[row].U),
            "v" => Name(Edges[row].V),
            "w" => $"0.{(row * 37 % 89) + 10}",
            "c" => $"{(row * row % 7) + 1}",
            "row" => $"{row + 1}",
            "time" => $"{1_600_000_000 + (row * 37)}",
            "date" => $"2024-05-{(row % 19) + 10}",
            "year" => $"{1990 + (row % 31)}",
            "layer" => $"{(row % 3) + 1}",
            _ => row % 3 == 0 ? "kin" : "work",
        };

        private string Line(IEnumerable<string> cells) => string.Join(Separator,
            cells.Select(cell => cell.Contains(',') || (cell == "" && Separator == " ") ? $"\"{cell}\"" : cell))
                + LineEnd;
    }
}
