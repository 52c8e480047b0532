namespace ConsensusCluster.Formats.Tests;

public sealed class GraphReaderTests : Inputs
{
    private const string Banner = "%%MatrixMarket matrix coordinate ";

    [Theory]
    [InlineData("0 1\n1 2\n", "0-1 1-2")]
    [InlineData("2 1\n1 2\n1 1\n7 2", "1-2 2-7")]
    [InlineData("# a comment\n% another\n\n1\t2\n2 3\n3  \t 4 # why\n", "1-2 2-3 3-4")]
    [InlineData("1\t\t2\n2\t\t3\n", "1-2 2-3")]
    [InlineData("source target\n1 2\n2 3\n", "1-2 2-3")]
    [InlineData("left,right\n1,2\n2,3\n", "1-2 2-3")]
    [InlineData("My own network\n\nsource target\n1 2\n2 3\n", "1-2 2-3")]
    [InlineData("Friends,,\nfrom,to,weight\na,b,2\n,,\nb,c,\n", "a-b:2 b-c")]
    [InlineData("sep=;\nfrom;to;weight\na;b;0,5\nb;c;1,5\n", "a-b:0.5 b-c:1.5")]
    [InlineData("1 2 0,5\n2 3 1,5\n", "1-2:0.5 2-3:1.5")]
    [InlineData("a,b,\"0,5\"\nb,c,2e-1\n", "a-b:0.5 b-c:0.2")]
    [InlineData("Source,Target,Type,Id,Label,Weight\na,b,Undirected,0,,2.0\nb,c,Undirected,1,,1.0\n", "a-b:2 b-c")]
    [InlineData("weight,target,source\n2,a,b\n3,b,c\n", "a-b:2 b-c:3")]
    [InlineData("\"\",\"from\",\"to\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n", "a-b b-c")]
    [InlineData(",0,1\n0,5,6\n1,6,7\n", "5-6 6-7")]
    [InlineData("\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 6 7\n\"3\" 7 8\n", "5-6 6-7 7-8")]
    [InlineData("\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "a-b b-c")]
    [InlineData("from to\n1 2 3\n1 3 4\n2 3 5\n", "1-2:3 1-3:4 2-3:5")]
    [InlineData("gene1 gene2\nTP53 MDM2\nMDM2 RB1\n", "MDM2-RB1 MDM2-TP53")]
    [InlineData("v1 v2\nv3 v4\nv4 v5\n", "v1-v2 v3-v4 v4-v5")]
    [InlineData("a b\nc d\n", "a-b c-d")]
    [InlineData("1 2 {}\n2 3 {'weight': 0.5, 'kind': 'x'}\n3 4 {'weight': np.float64(2.0)}\n", "1-2 2-3:0.5 3-4:2")]
    [InlineData("\"New York\" Boston\nBoston \"a \"\"b\"\"\"\n", "Boston-New York Boston-a \"b\"")]
    [InlineData(" New York , Boston \nBoston,\"Rome, Ga\"\n", "Boston-New York Boston-Rome, Ga")]
    [InlineData("New York\tBoston\nBoston\tSan Jose\n", "Boston-New York Boston-San Jose")]
    [InlineData("1e+05 3.0\n3 4\n", "3-4 3-100000")]
    [InlineData(
        "1.000000000000000000e+00 2.000000000000000000e+00\n2.000000000000000000e+00 1.200000000000000000e+01\n",
        "1-2 2-12")]
    [InlineData("007 7\n7 2310009E13\n", "7-007 7-2310009E13")]
    [InlineData("9000000000 5\n5 80000000000\n", "5-9000000000 5-80000000000")]
    [InlineData("% konect\n1 2 3 1200000\n2 3 1 1200001\n", "1-2:3 2-3")]
    [InlineData(Matrix, MatrixEdges)]
    [InlineData(Banner + "real general\n% note\n\n3 3 4\n1 2 0.5\n2 1 .25\n2 3 0.0\n3 1 1e-60\n", "0-1:0.5 0-2:1E-45")]
    [InlineData(Banner + "integer symmetric\n  3 3 2\n  2   1   4\n3 1 0", "0-1:4")]
    [InlineData("% metis\n4 3\n2 3\n1 3\n1 2\n\n", "1-2 1-3 2-3")]
    [InlineData("3 2 011 2\n9 9 2 5\n9 9 1 5 3 7\n9 9 2 7\n", "1-2:5 2-3:7")]
    [InlineData(
        "*Network x\n*Vertices 3\n1 \"a b\" 0.1 0.2\n2 c\n3 \"d\"\n*Arcs\n1 2 2.5 c Blue\n*Edges\n2 3\n",
        "a b-c:2.5 c-d")]
    [InlineData("*vertices 3\n*edgeslist\n1 2 3\n", "1-2 1-3")]
    [InlineData("*Vertices 3\n*Matrix\n0 1 0\n1 0 2\n0 2 0\n*Partition p\n*Vertices 3\n1\n1\n2\n", "1-2 2-3:2")]
    [InlineData(
        "graph [ edge [ source 0 target 1 value 2 ] node [ id 0 label \"Zo&#235; "
            + "]\" graphics [ id 9 ] ] node [ id 1 label \"b\" ] ]",
        "Zoë ]-b:2")]
    [InlineData(
        "Creator \"x\"\ngraph\n[\n# note\nnode [ id 30 ] node [ id 10 ] node [ id 20 ]\nedge [ source 30 target 20 "
            + "weight 0.5 ]\n]\n",
        "20-30:0.5")]
    [InlineData(
        "<graphml><key id='w' attr.name='weight'><default>3</default></key><graph><node id='a'/><node id='b'/><node "
            + "id='c'/>"
        + "<edge source='a' target='b'><data key='w'>2</data></edge><edge source='c' target='b'/></graph></graphml>",
        "a-b:2 b-c:3")]
    [InlineData(
        "\n<?xml version='1.0' encoding='UTF-16'?>\n<graphml xmlns='urn:x'><key id='v' attr.name='name'/><graph><node "
            + "id='n0'><data key='v'>x</data></node>"
        + "<node id='n1'><data key='v'>y</data><data key='z'><node id='no'/></data></node><edge source='n0' "
        + "target='n1'/></graph></graphml>", "x-y")]
    public void AGraphIsRecognisedByItsContent(string text, string edges) => Assert.Equal(edges, Edges(Load(text)));

    [Theory]
    [InlineData("", "g: the file is empty")]
    [InlineData("1 2\n2 3\n4\n", "g:3: expected two vertices")]
    [InlineData("New York Boston\nBoston Rome\nRome Oslo\n", "g:1: the weight 'Boston' is not a number")]
    [InlineData("1 2\n2 3\n3 4\n1 3 4 5\n", "g:4: expected at most 3 fields")]
    [InlineData("1 2 -1\n", "g:1: runs need weights")]
    [InlineData("a,b\n\"c,d\n", "g:2: a quote is not closed")]
    [InlineData("1 2\n3 \0 4\n", "g:2: this is binary data")]
    [InlineData("PK\u0003\u0004....", "g: this is a zip archive or an Excel workbook")]
    [InlineData(Banner + "pattern general\n3 3 3\n1 2\n2 3\n", "g:4: the file is cut short")]
    [InlineData(Banner + "pattern general\n3 3 1\n1 2\n2 3\n", "g:4: the header promises 1 entry, but the file has 2")]
    [InlineData(Banner + "real general\n3 3 2\n1 2 1\n2 3", "g:4: expected a row, a column and a value")]
    [InlineData(Banner + "pattern general\n3 3 2\n1 2\n0 3\n", "g:4: vertex 0 is out of range")]
    [InlineData(Banner + "pattern general\n3 3 1\n1 4294967298\n", "g:3: vertex 4294967298 is out of range")]
    [InlineData(Banner + "pattern general\n3 4 0\n", "g:2: the matrix has 3 rows and 4 columns")]
    [InlineData(Banner
        + "pattern general\n9000000000 9000000000 1\n1 2\n", "g:2: 9,000,000,000 vertices are more than the limit")]
    [InlineData(
        Banner + "pattern general\n3 3 9000000000000\n1 2\n", "g:2: the header claims 9,000,000,000,000 entries")]
    [InlineData("%%MatrixMarket matrix array real general\n1 1\n1\n", "g:1: only sparse")]
    [InlineData("*Vertices 2\n*Edges\n1 3\n", "g:3: expected a vertex from 1 to 2")]
    [InlineData("*Vertices 2\n*Matrix\n0 1\n", "g:3: the matrix has 2 values")]
    [InlineData("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", "g:3: this edge ends at '2'")]
    [InlineData("graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", "g:3: the node id '1' is used twice")]
    [InlineData("graph [\nnode [ id 1 ]\n", "g:2: the file is cut short")]
    [InlineData("<graphml><graph>\n<node id='a'/>\n", "the XML is faulty or cut short")]
    [InlineData("<?xml version='1.0'?><gexf/>", "g: this is XML of the kind 'gexf'")]
    public void AFaultIsNamedWithItsLine(string text, string message) =>
        Assert.Contains(message, Refusal(Request(text)), StringComparison.Ordinal);

    [Theory]
    [InlineData("g.mtx", "3 3 1\n1 2 1\n", "g.mtx:1: a Matrix Market file starts with")]
    [InlineData("g.graph", "3 3\n2 3\n1 3\n", "g.graph:3: the header promises 3 edges")]
    [InlineData("g.h5ad", "1 2\n", "g.h5ad: this is not an AnnData file")]
    public void ANameThatContradictsTheContentIsRefusedAndTheFlagSettlesIt(string name, string text, string message)
    {
        var request = new InputRequest { Graph = Save(name, text) };
        Assert.StartsWith(message, Refusal(request), StringComparison.Ordinal);
        Assert.True(InputLoader.Load(request with { GraphFormat = GraphFormat.EdgeList }).Graph!.EdgeCount > 0);
    }

    [Fact]
    public void AnUncertainFirstLineIsReportedWithTheFlagThatSettlesIt()
    {
        InputRequest request = Request("boss staff\nann bob\nbob cy\n");
        AssertNote(InputLoader.Load(request), "--graph-header yes");
        Assert.Equal("ann-bob bob-cy", Edges(InputLoader.Load(request with { GraphHeader = true })));
        Assert.Equal("ann-bob bob-cy", Edges(Load("boss staff\nann bob\nbob cy\n", "ann bob\ncy\n")));
        Assert.Equal(
            "a-from from-to", Edges(InputLoader.Load(Request("from to\nfrom a\n") with { GraphHeader = false })));
    }

    [Theory]
    [InlineData("a b\n#news b\n", "needs quotes")]
    [InlineData("4 3\n0 1\n1 2\n2 3\n", "counts the vertices and edges")]
    [InlineData("from,to,hours\na,b,19\n", "took the column 'hours' as weights")]
    [InlineData("from,to,year\na,b,1999\n", "no column as weights")]
    [InlineData("a;b;1,234\n", "as a decimal point")]
    public void ADoubtfulReadingIsReported(string text, string note) => AssertNote(Load(text), note);

    [Fact]
    public void WeightsAreKeptOnlyWhenWantedAndNotAllOne()
    {
        Assert.False(Load("1 2 1\n2 3 1.0\n").Graph!.IsWeighted);
        Assert.False(InputLoader.Load(Request("1 2 -4\n2 3 NA\n") with { KeepWeights = false }).Graph!.IsWeighted);
    }

    [Fact]
    public void AnEntityIsNeitherFetchedNorExpanded()
    {
        string other = new Uri(Save("other.txt", "fetched")).AbsoluteUri;
        string message =
            Refusal(
                Request(
                    $"<!DOCTYPE graphml [<!ENTITY x SYSTEM '{other}'>]><graphml><graph><node id='a'><data "
                        + "key='name'>&x;</data></node></graph></graphml>"));
        Assert.Contains("undeclared entity", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("graph [ ", "a [ ")]
    [InlineData("<graphml>", "<a>")]
    public void DeepNestingIsRefused(string start, string open) =>
        Assert.Contains(
            "nested deeper", Refusal(Request(start + string.Concat(Enumerable.Repeat(open, 100_000)))),
            StringComparison.Ordinal);

    [Fact]
    public void AJobThatCannotFitSaysSoWithItsEstimate()
    {
        InputRequest request = Request(Banner + "pattern general\n5000000 5000000 1\n1 2\n", "0 1\n")
            with
        { MemoryLimit = 100_000_000, PlannedPartitions = 15 };
        Assert.Equal(
            "g:2: this job (5,000,000 vertices, 1 edge, 16 partitions) needs about 420 MB of memory, "
                + "but 100 MB is available",
            Refusal(request));
    }
}
