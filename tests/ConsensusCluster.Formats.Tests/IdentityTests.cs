using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace ConsensusCluster.Formats.Tests;

public sealed class IdentityTests : Inputs
{
    private const string Barcodes = "cell,r\nf,0\ne,0\nd,0\nc,1\nb,1\na,1\n";

    [Fact]
    public void GapsMakeNoVerticesAndNumbersAscendWhileRowsFollowTheTable()
    {
        LoadedInputs inputs = Load("900 20\n20 5\n", "node,r\n900,a\n5,b\n20,a\n");
        Assert.Equal(("5-20 20-900", "5|20 900"), (Edges(inputs), Clusters(inputs)));
        Assert.Equal(["900", "5", "20"], RowIds(inputs));
    }

    [Fact]
    public void NamesFollowTheirTableOrElseNaturalOrder()
    {
        Assert.Equal(["c10", "007", "c9"], RowIds(Load("c9 007\nc10 c9\n", "id,r\nc10,1\n007,1\nc9,2\n")));
        Assert.Equal(["007", "c9", "c10"], RowIds(Load("c10 c9\nc9 007\n")));
    }

    [Fact]
    public void TheOrderOfTablesThatDisagreeDoesNotChangeTheNumbering()
    {
        InputRequest request = Request("a b\n", "id,r\nb,1\na,1\nc,2\n", "id,r\nc,1\na,1\nb,2\n");
        Assert.Equal("b a|c / b|a c", Clusters(InputLoader.Load(request)));
        Assert.Equal(
            "b|a c / b a|c",
            Clusters(InputLoader.Load(request with { Partitions = [request.Partitions[1], request.Partitions[0]] })));
    }

    [Theory]
    [InlineData("a b\n")]
    [InlineData("graph [ node [ id 0 label \"b\" ] node [ id 1 label \"a\" ] edge [ source 0 target 1 ] ]")]
    public void AVertexWithoutEdgesStays(string graph)
    {
        LoadedInputs inputs = Load(graph, "id,r\nz,1\na,1\nb,2\n");
        Assert.Equal(("a-b", "z a|b"), (Edges(inputs), Clusters(inputs)));
        AssertNote(inputs, "stay in the result");
    }

    [Theory]
    [InlineData("")]
    [InlineData("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 0\n")]
    public void AGraphMayHaveNoEdges(string graph) => Assert.Equal(3, Load(graph, "0 1\n2\n").Graph!.VertexCount);

    [Fact]
    public void IdsThatDoNotMatchGetCountsAndExamples()
    {
        Assert.StartsWith(
            "g:2: the vertex ids do not match: 2 of its 4 are not in p0 ('x', 'y'), "
                + "and it leaves out 1 of the 3 in p0 ('c')",
            Refusal(Request("a b\nb x\nx y\n", "id,r\na,1\nb,1\nc,2\n")),
            StringComparison.Ordinal);
        Assert.Contains("off by one", Refusal(Request("1 2\n2 3\n", "0 1\n2\n")), StringComparison.Ordinal);
        Assert.Contains("off by one", Refusal(Request("0 1\n1 2\n", "1 2\n3\n")), StringComparison.Ordinal);
        Assert.Contains(
            "off by one", Refusal(Request(Matrix, "0 1 2 3\n4 5\n", "1 2\n3 4 5 6\n")), StringComparison.Ordinal);
        Assert.Contains(
            "only in case, punctuation", Refusal(Request("AC-1 AG-1\n", "id,r\nAC.1,1\nAG.1,1\n")),
            StringComparison.Ordinal);
        Assert.StartsWith(
            "p1: the vertex ids do not match: it leaves out 1 of the 3", Refusal(Request(null, "0 1\n2\n", "0 1\n")),
            StringComparison.Ordinal);
    }

    [Fact]
    public void AGraphWithoutNamesPairsWithATableByRowOrderAndSaysSo()
    {
        LoadedInputs inputs = Load(Matrix, Barcodes);
        Assert.Equal("f-e f-d e-d d-c c-b c-a b-a", Edges(inputs));
        AssertNote(inputs, "by row order");
        Assert.Contains(
            "another order", Refusal(Request(Matrix, Barcodes, "cell,r\na,0\nb,0\nc,0\nd,1\ne,1\nf,1\n")),
            StringComparison.Ordinal);
        Assert.Equal(["0", "2", "3", "7", "9", "11"], RowIds(Load(Matrix, ",r\n0,0\n2,0\n3,0\n7,1\n9,1\n11,1\n")));
    }

    [Fact]
    public void AGraphWithOtherNamesNeverPairsByRowOrder() =>
        Assert.Contains(
            "do not match", Refusal(Request("*Vertices 2\n1 x\n2 y\n*Edges\n1 2\n", "id,r\na,1\nb,1\n")),
            StringComparison.Ordinal);

    [Fact]
    public void LabelsWithoutIdsFollowTheGraph()
    {
        Assert.Equal("z x|y", Clusters(Load("*Vertices 3\n1 z\n2 y\n3 x\n*Edges\n1 2\n", "*Vertices 3\n1\n2\n1\n")));
        Assert.Equal("1 2|3", Clusters(Load("1 3\n", "a\na\nb\n")));
        Assert.Equal("0 1|2", Clusters(Load("0 1\n", "a\na\nb\n")));
        Assert.Contains("no order to pair", Refusal(Request("x y\n", "a\na\n")), StringComparison.Ordinal);

        InputRequest open = Request("1 2\n", "a\na\nb\n");
        Assert.Contains("--first-id", Refusal(open), StringComparison.Ordinal);
        Assert.Equal("1 2|3", Clusters(InputLoader.Load(open with { FirstId = 1 })));
    }

    [Fact]
    public void NumbersMatchLabelsBeforeIdsUnlessTheFlagSaysOtherwise()
    {
        InputRequest request =
            Request(
                "graph [ node [ id 0 label \"2\" ] node [ id 1 label \"0\" ] node [ id 2 label \"1\" ] edge [ source "
                    + "0 target 1 ] ]",
                "0 1\n2\n");
        LoadedInputs inputs = InputLoader.Load(request);
        Assert.Equal("0-2", Edges(inputs));
        AssertNote(inputs, "--vertex-key id");
        Assert.Equal("0-1", Edges(InputLoader.Load(request with { VertexKey = "id" })));
    }

    [Fact]
    public void TheTruthMustFitAndDoesNotChangeTheNumbering()
    {
        InputRequest request = Request("c b\nb a\n") with { Truth = Save("truth", "id,r\nc,1\na,1\nb,2\n") };
        LoadedInputs inputs = InputLoader.Load(request);
        Assert.Equal("a c|b", Clusters(inputs.Truth!, inputs.Ids));
        Assert.StartsWith(
            "truth:2: the vertex ids do not match",
            Refusal(Request(Matrix, "0 1 2\n3 4 5\n") with { Truth = request.Truth }), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-8", false, "\r\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("windows-1252", false, "\r\n")]
    public void EncodingsLineEndsAndGzipGiveTheCleanResult(string name, bool mark, string lineEnd)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] Saved(string text) =>
            [.. mark ? encoding.Preamble : [], .. encoding.GetBytes(text.ReplaceLineEndings(lineEnd))];
        const string Graph = "from;to;weight\nZoë;€uro;0,5\n€uro;Müller;2";
        const string Table = "id;r\nZoë;é\n€uro;é\nMüller;è\n";
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture =
            new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" } };
        try
        {
            foreach ((byte[] graph, byte[] table) in new[] { (
                Saved(Graph), Encoding.UTF8.GetBytes(Table)), (Zip(Saved(Graph)), Zip(Saved(Table))) })
            {
                LoadedInputs inputs =
                    InputLoader.Load(new InputRequest { Graph = Save("g", graph), Partitions = [Save("p", table)] });
                Assert.Equal(("Zoë-€uro:0.5 €uro-Müller:2", "Zoë €uro|Müller"), (Edges(inputs), Clusters(inputs)));
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void AccentsAsSeparateMarksMatchAndKeepTheTablesSpelling() =>
        Assert.Equal("Zoe\u0308-Jos\u00E9", Edges(Load("Zo\u00EB Jose\u0301\n", "id,r\nZoe\u0308,1\nJos\u00E9,1\n")));

    [Fact]
    public void GzipThatIsCutShortAnywhereIsRefused()
    {
        byte[] whole =
            Zip(
                Encoding.UTF8.GetBytes(
                    string.Concat(Enumerable.Range(0, 60).Select(vertex => $"{vertex} {vertex * 7}\n"))));
        for (int length = 2; length < whole.Length; length++)
        {
            Assert.Equal(
                "g: the gzip data is damaged or cut short",
                Refusal(new InputRequest { Graph = Save("g", whole[..length]) }));
        }

        Assert.Equal(
            "1-2 3-4",
            Edges(
                InputLoader.Load(
                    new InputRequest
                    {
                        Graph =
                        Save("g", [.. Zip("1 2\n"u8.ToArray()), .. Zip("3 4\n"u8.ToArray())])
                    })));
    }

    private static byte[] Zip(byte[] bytes)
    {
        using var zipped = new MemoryStream();
        using (var zip = new GZipStream(zipped, CompressionMode.Compress))
        {
            zip.Write(bytes);
        }

        return zipped.ToArray();
    }
}
