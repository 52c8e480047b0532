using System.Globalization;
using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

/// <summary>Graph files that are easily misunderstood. In the texts, a slash is a line end.</summary>
public sealed class GraphKindTests : Inputs
{
    [Fact]
    public void EachRuleOfEndsDecidesItsExample() => Assert.All(EndRules.All, rule =>
    {
        var codes = new IdCodes();
        IdList? known = rule.Example.StartsWith("known", StringComparison.Ordinal)
            ? IdList.Of([codes.Add("known"u8), codes.Add("known2"u8), codes.Add("known3"u8)], codes)
            : null;
        InputRequest request = Lines(rule.Example);
        using ByteSource bytes = ByteSource.Open(request.Graph!);
        using var text = new TextInput(bytes, default);
        GraphPlan plan = GraphSniffer.Plan(text, isHdf5: false, request with { GraphFormat = GraphFormat.EdgeList });
        EdgeTable table = new EdgeListSniffer(text, plan, request, known).Plan().Table!;
        Assert.Equal(rule.Name, EndRules.Judge(table, Basis.Guessed).Rule.Name);
    });

    [Fact]
    public void EachForeignFormatIsRefusedByName() =>
        Assert.All(ForeignGraphs.All, format =>
            Assert.Contains($"this is {format.Name}", Refusal(Lines(format.Example))));

    [Theory]
    [InlineData("users-items.csv", 54, 196, 3, "user_id:ID and item_id:ID")]
    [InlineData("out.bipartite", 54, 196, 3, "declares it bipartite")]
    [InlineData("matrix.txt.gz", 60, 330, 3, "square and symmetric")]
    [InlineData("named-matrix.csv.gz", 60, 1767, 3, "named as its columns")]
    [InlineData("links.sif.gz", 60, 330, 3, null)]
    [InlineData("correlations.txt.gz", 60, 1770, 3, "'cor' as weights")]
    [InlineData("coefficients.csv.gz", 60, 1770, 1, "no column as weights; --edge-columns")]
    [InlineData("distances.csv.gz", 60, 1770, 1, "a larger weight means a closer pair")]
    [InlineData("calls.csv.gz", 24, 276, 1, "1,596 repeats")]
    public void FixturesHaveTheirCounts(string name, int vertices, int edges, int clusters, string? note)
    {
        LoadedInputs inputs = InputLoader.Load(Fixture(name));
        Assert.Equal((vertices, edges), (inputs.Ids.Count, inputs.Graph!.EdgeCount));
        Assert.Equal(Enumerable.Repeat(vertices / clusters, clusters), ClusterSizes(inputs));
        Assert.Contains(note ?? "none", inputs.Notes.Count == 0 ? "none" : string.Join('\n', inputs.Notes));
    }

    [Theory]
    [InlineData("karate.lgl", "this is an LGL file")]
    [InlineData("spaced-names.txt", "names with spaces need another delimiter")]
    [InlineData("components.csv.gz", "a table of measurements and no graph")]
    [InlineData("signed.csv.gz", "--negative drop leaves such edges out")]
    public void FixturesAreRefusedForTheirCause(string name, string cause)
    {
        string refusal = Refusal(Fixture(name));
        Assert.Contains(cause, refusal);
        Assert.DoesNotContain("--ignore-weights", refusal);
    }

    [Fact]
    public void TheAdvisedFlagsFindTheGroups()
    {
        int[] Sizes(InputRequest request) => ClusterSizes(InputLoader.Load(request));
        Assert.Equal([8, 8, 8], Sizes(Fixture("calls.csv.gz") with { Repeats = RepeatedEdges.Sum }));
        Assert.Equal([20, 20, 20], Sizes(Fixture("signed.csv.gz") with { Negative = NegativeEdges.Drop }));
        Assert.Equal([20, 20, 20],
            Sizes(Fixture("coefficients.csv.gz") with { EdgeColumns = ["source", "target", "coef_abs"] }));
        AssertNote(InputLoader.Load(Fixture("signed.csv.gz") with { IgnoreWeights = true }), "as ordinary links");
    }

    [Theory]
    [InlineData("source,target,note/a,b,\"l1/l2\"/b,c,x", "a-b b-c")]
    [InlineData("edge_id,node1,node2/1,10,11/2,11,12/3,12,13", "10-11 11-12 12-13")]
    [InlineData("id,gene_a,gene_b,score/1,A,B,0.5/2,B,C,0.5/3,C,D,0.7", "A-B:0.5 B-C:0.5 C-D:0.7")]
    [InlineData("source target note/a b \"met, once\"/b c \"work, school\"/c a \"kin, close\"", "a-b a-c b-c")]
    [InlineData("\"from\" \"to\"/\"1\" \"Smith, J\" \"Lee, A\"/\"2\" \"Lee, A\" \"Wu, B\"",
        "Lee, A-Smith, J Lee, A-Wu, B")]
    [InlineData("1\t0;/2\t1;/3\t2;/0\t3;", "0-1 0-3 1-2 2-3")]
    [InlineData("a -> b/b -> c/c -> a", "a-b a-c b-c")]
    [InlineData("parent,child/ann,bob/bob,cy", "ann-bob bob-cy")]
    [InlineData("one,other,mutual/x,y,TRUE/y,z,FALSE", "x-y y-z")]
    [InlineData("src,dst,timestamp/1,2,1600000000/2,3,1600000050", "1-2 2-3")]
    [InlineData("source,target,key/1,2,0/2,3,0", "1-2 2-3")]
    [InlineData("0,1/a,b/b,c/c,d/d,e/e,f/f,g/g,h/h,i", "a-b b-c c-d d-e e-f f-g g-h h-i")]
    [InlineData("| source | target |/|---|:--|/| a | b |/| b | c |", "a-b b-c")]
    [InlineData("w  to  from/-  --  ----/2  a  b/3  b  c", "a-b:2 b-c:3")]
    [InlineData("left right/==== =====/a b/b c", "a-b b-c")]
    [InlineData("# source target/1 2/2 3/3 1", "1-2 1-3 2-3")]
    [InlineData("*Vertices/1 \"A\"/2 \"B\"/3 \"C\"/*Edges/1 2/2 3", "A-B B-C")]
    [InlineData("*Vertices 2/0 \"A\"/7 \"B\"/*Links/0 7 2", "A-B:2")]
    [InlineData("My network/*Vertices 2/*Edges/1 2", "1-2")]
    [InlineData("*Vertices 5 2/*Matrix/1 0 1/0 2 0", "1-3 1-5 2-4:2")]
    public void TheEdgesAreFound(string text, string edges) => Assert.All((string[])["g", "g.net"], name =>
        Assert.Equal(edges, Edges(InputLoader.Load(Lines(text, name)))));

    [Theory]
    [InlineData("(1, 2)/(2, 3)", "brackets")]
    [InlineData("edge(a,b)./edge(b,c).", "brackets")]
    [InlineData("(0, 1) (0, 2) {}/(0, 2) (1, 2) {}", "brackets")]
    [InlineData("(0, 1)\t1.0/(1, 2)\t1.0", "brackets")]
    [InlineData("a 2/b {}/c {}/b 1/c {}", "brackets")]
    [InlineData("target,weight/a,1.5/b,2.5/c,1", "decimal numbers")]
    [InlineData("a: b/b: c", "colons")]
    [InlineData("a->b 2/b->c 3", "arrows")]
    [InlineData("1\t2,3,4/2\t1,3,4/3\t1,2/4\t1,2", "lists of vertices")]
    [InlineData("0,0,1/1,0,2/2,1,2/3,2,3", "--edge-columns")]
    [InlineData("a,x/b,y/c,x/d,y/e,x/f,y/g,x/h,y/i,x/j,y/k,x/l,y/m,x/n,y/o,x/p,y", "give labels with --partitions")]
    [InlineData("5 9/1 2/1 3/1 4/1 5/2 3/2 4/2 5/3 4/3 5", "g:1: '5 9' seems to count the vertices")]
    [InlineData("9 5/1 2/1 3/1 4/1 5/2 3/2 4/2 5/3 4/3 5", "g:1: '9 5' seems to count the vertices")]
    [InlineData("5 9/1 2/1 3/1 4/1 5/2 3/2 4/2 5/3 4/3 5/2 1/3 1/4 1/5 1/3 2/4 2/5 2/4 3/5 3", "'5 9' seems to count")]
    [InlineData("source,target/1,2/2,3/source,target/3,4", "as when files are joined")]
    [InlineData("*Vertices 2/*Edges/1 2 NA", "g:3: runs need weights that are finite")]
    [InlineData("a (pp) b = 0.5/b (pp) c = 0.7", "g:1: the weight '=' is not a number")]
    [InlineData("r1,r2,r3/0,1,0/0,1,0/0,1,0/1,0,1/1,0,1", "look like runs")]
    [InlineData("community,node/0,0/0,1/1,2/1,3", "give labels with --partitions")]
    public void WhatIsInDoubtIsRefused(string text, string cause) => Assert.Contains(cause, Refusal(Lines(text)));

    [Theory]
    [InlineData("", "ENSG{0} gene{0}")]
    [InlineData("", "{0} gene{0}")]
    [InlineData("", "{1} cell{0}")]
    [InlineData("id,name/", "{0},gene{0}")]
    [InlineData("sample,barcode,type/", "s{1},AC{0},T")]
    [InlineData("interaction,name,selected,shared name/", "pp,a{0} (pp) b{0},false,a{0} (pp) b{0}")]
    public void ATableThatDescribesItemsIsNoGraph(string header, string row) => Assert.All((int[])[20, 5000], count =>
    {
        InputRequest request = Lines(header + Rows(row, count));
        Assert.Contains("do not link up", Refusal(request));
        Assert.Equal(count, InputLoader.Load(request with { EdgeColumns = ["1", "2"] }).Graph!.EdgeCount);
    });

    [Theory]
    [InlineData("", "{0} 9000{0}")]
    [InlineData("", "hub{1} leaf{0}")]
    [InlineData("", "hub {0}")]
    [InlineData("centre,leaf,weight/", "hub,leaf{0},2")]
    [InlineData("source,target/", "a{0},b{0}")]
    public void PairsAndStarsAreGraphs(string header, string row) =>
        Assert.Equal(20, InputLoader.Load(Lines(header + Rows(row, 20))).Graph!.EdgeCount);

    [Fact]
    public void AGraphWhoseTopDoesNotLinkUpIsRead() => Assert.Equal(
        10_000, InputLoader.Load(Lines($"{Rows("a{0} b{0}", 5000)}/{Rows("b{0} c{1}", 5000)}")).Graph!.EdgeCount);

    [Theory]
    [InlineData("NA 3", "'NA'")]
    [InlineData("3 -1", "'-1'")]
    [InlineData("Total 20", "'Total'")]
    [InlineData("... ...", "'...'")]
    public void WhatIsNoVertexAmongNumbersIsRefused(string row, string quoted)
    {
        InputRequest request = Lines($"{Rows("{0} 1{0}/{0} 2{0}", 20)}/{row}");
        Assert.Contains($"some rows have {quoted} where", Refusal(request));
        AssertNote(InputLoader.Load(request with { EdgeColumns = ["1", "2"] }), $"took {quoted} as the name");
    }

    [Fact]
    public void OtherNamesAmongNumbersAreVerticesAndNaAmongNamesGetsANote()
    {
        Assert.Empty(InputLoader.Load(Lines($"{Rows("{0} 1{0}/{0} 2{0}", 20)}/X 3/Y 3/X Y")).Notes);
        AssertNote(InputLoader.Load(Lines("ZA BW/BW NA/NA ZA")), "took 'NA' as the name of a vertex");
    }

    [Fact]
    public void ANumberWithAndWithoutZerosGetsANote() =>
        AssertNote(Load("007 8\n008 9\n009 7\n"), "took '007' and 7 as two vertices");

    [Fact]
    public void GraphMLInALegacyCodePageGetsItsNote()
    {
        byte[] text = Encoding.Latin1.GetBytes(
            "<graphml><graph><node id='Zoë'/><node id='b'/><edge source='Zoë' target='b'/></graph></graphml>");
        LoadedInputs inputs = InputLoader.Load(new InputRequest { Graph = Save("g.graphml", text) });
        Assert.Equal("Zoë-b", Edges(inputs));
        AssertNote(inputs, "Windows-1252");
    }

    [Fact]
    public void NamesThatDifferByANoBreakSpaceGetANote() => AssertNote(Load("a b,c\na\u00A0b,c\n"), "no-break");

    // {0} is the row's number, and {1} one of three groups.
    private static string Rows(string pattern, int count) => string.Join('/', Enumerable.Range(0, count)
        .Select(row => string.Format(CultureInfo.InvariantCulture, pattern, row, row % 3)));

    private static InputRequest Fixture(string name) => new()
    {
        Graph = Path.Combine(Repository.Root, "tests", "ConsensusCluster.Formats.Tests", "Fixtures", "graphs", name),
    };

    private static int[] ClusterSizes(LoadedInputs inputs)
    {
        Partition found = new CommunityDetector(inputs.Graph!).Detect(new DetectionRun(DetectionAlgorithm.Leiden,
            Seed: 1));
        return [.. Enumerable.Range(0, inputs.Ids.Count).CountBy(vertex => found[vertex]).Select(cluster =>
            cluster.Value)];
    }

    private InputRequest Lines(string text, string name = "g") =>
        new() { Graph = Save(name, text.Replace('/', '\n') + "\n") };
}
