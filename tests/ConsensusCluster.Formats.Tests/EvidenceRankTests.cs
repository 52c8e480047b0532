using System.IO.Pipes;
using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

/// <summary>A flag beats an extension, that beats a guess, and a close guess is told. A slash ends a line.</summary>
public sealed class EvidenceRankTests : Inputs
{
    [Theory]
    [InlineData("g.sif", "TF1 pd 1000/TF2 pd 1000/TF2 pd 1001", "1000-TF1 1000-TF2 1001-TF2")]
    [InlineData("g.sif", "TF1 up 1000/TF2 up 1000", "1000-TF1 1000-TF2")]
    [InlineData("g.txt", "TF1 pd 1000/TF2 pd 1000", "1000-TF1 1000-TF2")]
    [InlineData("g.sif", "1,2-diol up 0,2-diol/2,2-diol up 0,2-diol", "0,2-diol-1,2-diol 0,2-diol-2,2-diol")]
    [InlineData("g.txt", "1,2-diol pp 0,2-diol/2,2-diol pp 0,2-diol", "0,2-diol-1,2-diol 0,2-diol-2,2-diol")]
    [InlineData("g.sif", "a,pp,b/b,pp,c", "a-b b-c")]
    [InlineData("g", "source,target,score,x,y/a,b,2,7,8/b,c,3,9,1", "a-b:2 b-c:3")]
    [InlineData("g", "source,target,x,y/a,b,7,8/b,c,9,1", "a-b b-c")]
    [InlineData("g", "i,j,x/1,2,7/2,3,9", "1-2:7 2-3:9")]
    [InlineData("g", "order_id,product_id/1,1/1,2", "order_id:1-product_id:1 order_id:1-product_id:2")]
    [InlineData("g", "InvoiceId,TrackId/1,1/1,2", "InvoiceId:1-TrackId:1 InvoiceId:1-TrackId:2")]
    public void TheEdgesAreAsMeant(string name, string text, string edges) =>
        Assert.Equal(edges, Edges(InputLoader.Load(Graph(text, name))));

    [Fact]
    public void ATreeIsAGraphIfItsExtensionOrAFlagSaysSo()
    {
        string tree = Rows(299, row => $"{row + 2} {1 + (row * 7 % (row + 1))} 0.{row + 1} {row % 9}");
        Assert.Contains("one row for each item", Refusal(Graph(tree)));
        Assert.All([Graph(tree, "g.edges"), Graph(tree) with { GraphFormat = GraphFormat.EdgeList }], request =>
            Assert.Equal(299, InputLoader.Load(request).Graph!.EdgeCount));
    }

    [Fact]
    public void FieldsBeyondTheChosenColumnsDoNotMatter()
    {
        InputRequest request = Graph("a\tb\tx\ty\tz/c\td\tx/d\te\tx/e\tf\tx\ty/f\tg\tx");
        Assert.Equal("a-b c-d d-e e-f f-g", Edges(InputLoader.Load(request with { EdgeColumns = ["1", "2"] })));
    }

    [Theory]
    [InlineData("FSC.H,SSC.H,FL1.H,FL2.H,FL3.H")]
    [InlineData("CD3,CD45,CD4,CD8,CD19")]
    public void ChannelsOfWholeNumbersAreNoEdges(string header) => Assert.Contains("--points", Refusal(Graph(
        $"{header}/" + Rows(100, row =>
            $"{100 + (row * 7 % 61)},{90 + (row * 11 % 53)},{row}.25,1{row}.5,2{row}.75"))));

    [Theory]
    [InlineData("from,to,married/a,b,0/b,c,0/c,a,1", "weights_mostly_zero", "2 of the 3 weights are 0")]
    [InlineData("a b 1e-300/b c 2e-300", "weights_too_small", "count as equal")]
    [InlineData("time,source,target/2020,a,b/2021,b,c", "time_ignored", "2 slices are pooled; 'consensus track'")]
    public void AReadingThatMayNotBeMeantGetsAWarning(string text, string code, string words)
    {
        LoadedInputs inputs = InputLoader.Load(Graph(text));
        Assert.Equal(code, Assert.Single(inputs.Findings, finding => finding.Severity == Severity.Warning).Code);
        AssertNote(inputs, words);
    }

    [Fact]
    public void IdsOfUnknownKindsAreOneKindWithANote()
    {
        AssertNote(InputLoader.Load(Graph("shop_id,brand_id/1,2/2,3")), "'% bip'");
        Assert.Equal(4, InputLoader.Load(Graph("% bip/shop_id,brand_id/1,2/2,3")).Ids.Count);
    }

    [Fact]
    public void HugeWeightsKeepTheirRatiosOrAreRefusedWithTheLimit()
    {
        Graph graph = InputLoader.Load(Graph("0 1 1e40/0 2 3e40")).Graph!;
        Assert.Equal(3, graph.EarlierWeights(2)[0] / graph.EarlierWeights(1)[0], 1e-6);
        Assert.Contains("g:4: this weight is infinite or above 3.4e38", Refusal(Graph("*Vertices 2/*Edges//1 2 1e40")));
    }

    [Theory]
    [InlineData("Ann \"Al\" B")]
    [InlineData("disc 12\"")]
    [InlineData("Lee, A; or B")]
    public void InfomapsNamesRunToTheLastQuote(string name)
    {
        InputRequest request =
            Request(null, $"# path flow name node_id\n1:1 0.4 \"{name}\" 7\n1:2 0.3 \"b\" 8\n2:1 0.3 \"c\" 9\n");
        Assert.Equal("7 8|9", Clusters(InputLoader.Load(request)));
        Assert.Equal($"{name} b|c", Clusters(InputLoader.Load(request with { IdColumn = "name" })));
        Assert.Contains("is none of the columns", Refusal(request with { IdColumn = "nonsense" }));
    }

    [Theory]
    [InlineData("name 1/word 1/verb 2/noun 2", "name word|verb noun")]
    [InlineData("cell,T/gland,T/organ,B", "cell gland|organ")]
    [InlineData("cell,1,1/gland,1,1/organ,2,2", "cell gland|organ / cell gland|organ")]
    [InlineData("name,0/ann,0/bob,1", "ann|bob")]
    [InlineData("cell,1/c1,1/c2,2", "c1|c2")]
    public void AFirstVertexThatIsNamedLikeAHeaderIsNeverLostSilently(string text, string clusters)
    {
        LoadedInputs inputs = Load(null, text.Replace('/', '\n'));
        Assert.Equal(clusters, Clusters(inputs));
        AssertNote(inputs, "--table-header");
    }

    [Fact]
    public void TheGraphShowsAVertexThatIsNamedLikeAHeader() =>
        Assert.Equal("name ann|bob", Clusters(Load("name ann\nann bob\n", "name,0\nann,0\nbob,1\n")));

    [Fact]
    public void APickedColumnShowsThatTheFirstRowIsAHeader() => Assert.Equal(
        "bo cy", Clusters(InputLoader.Load(Request(null, "wer,was\nbo,T\ncy,T\n") with { Columns = ["was"] })));

    [Fact]
    public void FilesThatShareADoubtfulRowReadItAlike() =>
        Assert.Contains("rows of labels", Refusal(Request(null, "0,1\nT,T\nT,B\nB,B\n", "0,1\nT,T\nB,B\n")));

    [UnixFact]
    public void APipesFirstRowIsSettledAsAFilesIs()
    {
        string Read(string graph, string text)
        {
            using var pipe = new AnonymousPipeServerStream(PipeDirection.Out);
            string path = $"/dev/fd/{pipe.GetClientHandleAsString()}";
            pipe.Write(Encoding.ASCII.GetBytes(text));
            pipe.SafePipeHandle.Close();
            LoadedInputs inputs = InputLoader.Load(Request(graph) with { Partitions = [path] });
            pipe.DisposeLocalCopyOfClientHandle();
            return Clusters(inputs);
        }

        Assert.Equal("ann|bo cy", Read("ann bo\nbo cy\n", "ann,NK\nbo,T\ncy,T\n"));
        Assert.Equal("bo cy", Read("bo cy\n", "wer,was\nbo,T\ncy,T\n"));
        Assert.Equal("0 1", Read("0 1\n", "NK\nT\nT\n"));
    }

    [Fact]
    public void BothFormsOfAnAccentAreOneLabel() =>
        Assert.Equal("a b|c", Clusters(Load(null, "vertex,group\na,na\u00EFve\nb,nai\u0308ve\nc,memory\n")));

    private static string Rows(int count, Func<int, string> row) =>
        string.Join('/', Enumerable.Range(0, count).Select(row));

    private InputRequest Graph(string text, string name = "g") =>
        new() { Graph = Save(name, text.Replace('/', '\n') + "\n") };
}
