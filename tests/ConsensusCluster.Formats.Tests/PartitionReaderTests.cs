namespace ConsensusCluster.Formats.Tests;

public sealed class PartitionReaderTests : Inputs
{
    private const string Halves = "0 1 2|3 4 5";
    private const string Table = "cell,leiden_1,leiden_2,kind\na,0,0,T\nb,0,1,T\nc,1,1,T\n";

    [Theory]
    [InlineData("0 1 2\n3 4 5\n", Halves)]
    [InlineData("5 4 3 \n\n# two\n2\t1 0", Halves)]
    [InlineData("0,1,2,3\n4,5\n", "0 1 2 3|4 5")]
    [InlineData("0 3\n1 4\n2 5\n", "0 3|1 4|2 5")]
    [InlineData("0\n1\n2\n3 4 5\n", "0|1|2|3 4 5")]
    [InlineData("0\n1 2\n3 4\n5\n", "0|1 2|3 4|5")]
    [InlineData("0 1 2 3 4 5\n", "0 1 2 3 4 5")]
    [InlineData("0\n1\n2\n3\n4\n5\n", "0|1|2|3|4|5")]
    [InlineData("1 2 3\n4 5 6\n", "1 2 3|4 5 6")]
    [InlineData("7\n7\n7.0\n1e+05\n100000\n100000\n\n", Halves)]
    [InlineData("leiden_1\n0\n0\n0\n1\n1\n1\n", Halves)]
    [InlineData("\"x\"\n\"a\"\n\"a\"\n\"a\"\n\"b\"\n\"b\"\n\"b\"\n", Halves)]
    [InlineData("B cell\nB cell\nB cell\nT cell\nT cell\nT cell\n", Halves)]
    [InlineData("CD4 T cell\nCD4 T cell\nCD4 T cell\nNK\nNK\nNK\n", Halves)]
    [InlineData("a\n\n\na\nb\nb\n", "0 3|1|2|4 5")]
    [InlineData("a\na\n\na\nb\n\nb\nb\n", Halves)]
    [InlineData("a\nb\nc\nd\ne\nf\n", "0|1|2|3|4|5")]
    [InlineData("1.1\n1.1\n1.10\n1.10\n01\n1\n", "0 1|2 3|4|5")]
    [InlineData("0 0\n1 0\n2 0\n3 1\n4 1\n5 1\n", Halves)]
    [InlineData("5 b\n4 b\n3 b\n2 a\n1 a\n0 a\n", Halves)]
    [InlineData("0 0\n1 1\n2 2\n3 3\n4 4\n5 5\n", "0|1|2|3|4|5")]
    [InlineData("1\t9\n2\t9\n3\t9\n4\t8\n5\t8\n6\t8\n", "1 2 3|4 5 6")]
    [InlineData("0 1\n1 1\n2\n3 2\n4 2\n5 2\n", "0 1|2|3 4 5")]
    [InlineData("cluster,vertex\n1,5\n1,4\n1,3\n0,2\n0,1\n0,0\n", Halves)]
    [InlineData(",0,1\n0,0,0\n1,0,0\n2,0,1\n3,1,1\n4,1,1\n5,1,1\n", Halves + " / 0 1|2 3 4 5")]
    [InlineData("a,b\n0,0\n0,0\n0,1\n1,1\n1,1\n1,1\n", Halves + " / 0 1|2 3 4 5")]
    [InlineData("0 0\n0 0\n0 1\n1 1\n1 1\n1 1\n", Halves + " / 0 1|2 3 4 5")]
    [InlineData("*Vertices 6\n1\n1\n1\n2\n2\n2\n", Halves)]
    [InlineData("# v2.8\n# node_id module flow\n3 2 0.2\n4 2 0.16\n5 2 0.15\n2 1 0.2\n0 1 0.14\n1 1 0.15\n", Halves)]
    [InlineData(
        "vertex\tcluster\tconfidence\trunner_up\n0\t0\t1.0000\t\n1\t0\t0.5000\t1\n2\t0\t1.0000\t\n3\t1\t1.0000\t\n"
            + "4\t1\t1.0000\t\n5\t1\t1.0000\t\n",
        Halves)]
    public void APartitionIsRecognisedByItsContent(string text, string clusters)
    {
        Assert.Equal(clusters, Clusters(Load(Matrix, text)));
        if (!text.StartsWith("a\n\n", StringComparison.Ordinal))
        {
            Assert.Equal(clusters, Clusters(Load(null, text)));
        }
    }

    [Theory]
    [InlineData(",r1,r2\na,0,0\nb,0,1\nc,1,1\n")]
    [InlineData("\"r1\" \"r2\"\n\"a\" 0 0\n\"b\" 0 1\n\"c\" 1 1\n")]
    [InlineData("r1\tr2\na\t0\t0\nb\t0\t1\nc\t1\t1\n")]
    [InlineData("sample;r1;r2\na;0;0\nb;0;1\nc;1;1\n")]
    [InlineData("Runs of May\n\ncell,r1,r2\na,0,0\n,,\nb,0,1\n\nc,1,1")]
    [InlineData("Runs of May,,\n,,\nsample,r1,r2\na,0,0\nb,0,1\nc,1,1\n")]
    [InlineData("Runs of May\ncell r1 r2\na 0 0\nb 0 1\nc 1 1\n")]
    [InlineData("cell,r1,r2\na,0,0,\nb,0,1,\nc,1,1,\n")]
    [InlineData("cell,r1,r2,,\na,0,0,,\nb,0,1,,\nc,1,1,,\n")]
    [InlineData(" cell , r1 , r2 \n a , 0.0 , \"x, y\" \n b , 0 , \"z\nz\"\n c ,1, \"z\nz\"\n")]
    [InlineData(",barcode,r1,r2\n0,a,0,0\n1,b,0,1\n2,c,1,1\n")]
    [InlineData("# node r1 r2\na 0 0\nb 0 1\nc 1 1\n")]
    [InlineData("Id,Label,r1,r2\na,Ann,0,0\nb,Bob,0,1\nc,Cy,1,1\n")]
    public void ATableReadsAsPandasRAndSpreadsheetsWriteIt(string text)
    {
        LoadedInputs inputs = Load("a b\nb c\n", text);
        Assert.Equal("a b|c / a|b c", Clusters(inputs));
        Assert.Equal(["r1", "r2"], inputs.Partitions.Select(partition => partition.Name));
    }

    [Theory]
    [InlineData("a,0\nb,0\nc,1\n", "a b|c")]
    [InlineData("a x\nb x\nc y\n", "a b|c")]
    [InlineData("\"x\"\n\"a\" 1\n\"b\" 1\n\"c\" 2\n", "a b|c")]
    [InlineData("a,\nb,1\nc,1\n", "a|b c")]
    [InlineData("a,doublet\nb,1\nc,1\n", "a|b c")]
    [InlineData("a b\nc\n", "a b|c")]
    [InlineData("c\na\tb\n", "a b|c")]
    [InlineData("c\nb\na\n", "a|b|c")]
    [InlineData("who,what\na,T\nb,T\nc,T\n", "a b c")]
    public void NamedVerticesReadInEveryForm(string text, string clusters) =>
        Assert.Equal(clusters, Clusters(Load("a b\nb c\n", text)));

    [Theory]
    [InlineData("", "p0: the file lists no vertices")]
    [InlineData("0 1 2\n3 4 9\n", "p0:2: vertex 9 is out of range: g has 6 vertices")]
    [InlineData("0 1 2\n3 4 5 6\n", "p0:2: vertex 6 is out of range")]
    [InlineData("0 1 2\n3 4 -5\n", "p0:2: vertex '-5' is out of range")]
    [InlineData("0 1 2\n3 4 99999999999\n", "p0:2: vertex '99999999999' is out of range")]
    [InlineData("0 1 2\n3 4 five\n", "p0:2: 'five' is not a vertex number")]
    [InlineData("0 1 x\n3 4 5\n", "p0:1: 'x' is not a vertex number")]
    [InlineData("0 1 2\n2 3 4 5\n", "p0:2: vertex 2 is listed twice, first on line 1")]
    [InlineData("0 1 2\n2 4 5\n", "p0:2: vertex 2 is listed twice, first on line 1")]
    [InlineData("0 1 2\n0 4 5\n", "p0:2: vertex 0 is listed twice, first on line 1")]
    [InlineData("0 1 2\n3 1 5\n", "p0:2: vertex 1 is listed twice, first on line 1")]
    [InlineData("0 1 2\n4 5\n", "p0:2: the file ends with 1 vertex left out (3)")]
    [InlineData("1 2\n3 4 5\n", "p0:2: the file ends with 1 vertex left out (0)")]
    [InlineData("0 0\n1 0\n2 0\n3 1\n4 1\n4 1\n", "p0:6: vertex 4 is listed twice, first on line 5")]
    [InlineData("0 0\n1 0\n2 0\n3 1\n4 1\n", "left out (5)")]
    [InlineData("0 0\n1 0\n2 0\n3 1\n4 1\n9 1\n", "p0:6: vertex 9 is out of range")]
    [InlineData("0\n0\n1\n1\n", "p0: it has 4 rows of labels, but g has 6 vertices")]
    [InlineData("*Vertices 6\n1\n1\n", "p0:1: the header is '*Vertices 6', but the file has 2 labels")]
    [InlineData("cell,r1,r2\na,1,1\nb,1,1\nc,1\n", "p0:4: expected 3 fields, but found 2")]
    [InlineData("cell,r1\na,1\nb,1\nc,1,2\nd,2\n", "p0:4: expected 2 fields, but found 3")]
    [InlineData("cell,r1\na,1\nb,\"1\nc,1\n", "p0:3: a quote opens here")]
    [InlineData("cell,r1\na,1\nb,1\n", "p0: it has 2 rows, but g has 6 vertices")]
    [InlineData(Matrix, "p0:1: this is a Matrix Market graph")]
    public void AFaultIsNamedWithItsLine(string text, string message) =>
        Assert.Contains(message, Refusal(Request(Matrix, text)), StringComparison.Ordinal);

    [Fact]
    public void MissingLabelsLeaveEachVertexAloneAndAreCounted()
    {
        InputRequest request = Request(null, "id,r\na,\nb,\nc,NA\nd,NA\ne,NaN\nf,-1\ng,-1.0\nh,-2\ni,-2\n");
        LoadedInputs inputs = InputLoader.Load(request);
        Assert.Equal(("a|b|c|d|e|f|g|h i", 7), (Clusters(inputs), inputs.UnclusteredLabels));
        AssertNote(inputs, "7 missing labels");
        Assert.Equal(
            "a b|c d|e|f g|h i", Clusters(InputLoader.Load(request with { MissingLabels = MissingLabels.Label })));
        Assert.StartsWith(
            "p0:2: row 1 has no label in column 'r'", Refusal(request with { MissingLabels = MissingLabels.Error }),
            StringComparison.Ordinal);
    }

    [Fact]
    public void TwoReadingsAreReportedWithTheFlagThatSettlesThem()
    {
        InputRequest request = Request(null, "0 3\n1 4\n2 5\n");
        AssertNote(InputLoader.Load(request), "--partition-format table");
        Assert.Equal("0|1|2", Clusters(InputLoader.Load(request with { PartitionFormat = PartitionFormat.Pairs })));
    }

    [Theory]
    [InlineData("leiden_*", "leiden_1 leiden_2")]
    [InlineData("kind leiden_[2-9]", "leiden_2 kind")]
    [InlineData("kind,leiden_1", "leiden_1 kind")]
    public void ColumnsArePickedByNameOrPattern(string patterns, string names) =>
        Assert.Equal(names.Split(' '), InputLoader.Load(Request(null, Table) with { Columns = patterns.Split(' ') })
            .Partitions.Select(partition => partition.Name));

    [Theory]
    [InlineData("id,r\na,1\nb,1\nTotal,2\n", "p0:4: took 'Total' as a vertex")]
    [InlineData("id,r\n-,-\n1,1\n2,1\n3,2\n", "p0:2: took '-' as a vertex")]
    public void ARowOfTotalsOrUnitsIsReported(string text, string note) => AssertNote(Load(null, text), note);

    [Fact]
    public void APatternThatMatchesNothingListsTheColumns() =>
        Assert.Equal(
            "p0: no column matches 'louv*'; the columns are 'leiden_1', 'leiden_2', 'kind'",
            Refusal(Request(null, Table) with { Columns = ["kind", "louv*"] }));

    [Fact]
    public void AColumnOfMeasurementsIsNotTakenForLabels()
    {
        string table = "cell,leiden,mito\n"
            + string.Concat(Enumerable.Range(0, 40).Select(row => $"c{row},{row % 3},0.{row + 101}\n"));
        Assert.Contains("'mito' holds measurements", Refusal(Request(null, table)), StringComparison.Ordinal);
    }

    [Fact]
    public void TheTruthCanBeAColumnAndIsThenNoInput()
    {
        InputRequest request = Request(null, Table);
        foreach (string truth in new[] { "kind", request.Partitions[0] + ":kind" })
        {
            LoadedInputs inputs = InputLoader.Load(request with { Truth = truth });
            Assert.Equal(("a b|c / a|b c", "a b c"), (Clusters(inputs), Clusters(inputs.Truth!, inputs.Ids)));
        }

        Assert.Contains(
            "it must give one partition", Refusal(request with { Truth = request.Partitions[0] }),
            StringComparison.Ordinal);
    }

    [Fact]
    public void FoldersAndPatternsTakeThePartitionsInNaturalOrder()
    {
        string graph = Save("g.mtx", Matrix);
        string[] all =
            [graph, .. ((string[])["g.10", "g.2", "g.gt", "g.soln", ".hidden", "out.tsv"]).Select(name =>
                Save(name, "0 1 2\n3 4 5\n"))];
        foreach (string[] given in (string[][])[
            [Folder.Root], [Folder.PathOf("g.*")], [Folder.PathOf("g.[0-9]*")], [graph, all[2], all[1], all[3]]])
        {
            LoadedInputs inputs =
                InputLoader.Load(new InputRequest { Graph = graph, Partitions = given, Ignore = [all[^1]] });
            Assert.Equal(["g.2", "g.10"], inputs.Partitions.Select(partition => Path.GetFileName(partition.Name)));
            AssertNote(inputs, "took 2 files");
        }

        Assert.Equal(
            "x.*: no partition files are there", Refusal(new InputRequest { Partitions = [Folder.PathOf("x.*")] }));
        Assert.Equal("x: no such file or folder", Refusal(new InputRequest { Partitions = [Folder.PathOf("x")] }));
    }
}
