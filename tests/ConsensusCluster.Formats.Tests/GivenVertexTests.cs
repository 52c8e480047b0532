using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

/// <summary>Vertices that come from a list of names or from points, and labels that are read for them.</summary>
public sealed class GivenVertexTests : Inputs
{
    private const string Names = "f\ne\nd\nc\nb\na\n", NamedEdges = "f-e f-d e-d d-c c-b c-a b-a";

    [Theory]
    [InlineData("n.txt", Names)]
    [InlineData("n.txt", "barcode\n" + Names)]
    [InlineData("n.tsv", "f\tT cell\ne\tT cell\nd\tB\nc\tB\nb\tB\na\tB\n")]
    [InlineData("n.csv", "\"\",\"x\"\n\"1\",\"f\"\n\"2\",\"e\"\n\"3\",\"d\"\n\"4\",\"c\"\n\"5\",\"b\"\n\"6\",\"a\"\n")]
    public void AListNamesTheRowsOfAMatrix(string name, string text) =>
        Assert.Equal(NamedEdges, Edges(InputLoader.Load(Request(Matrix) with { VertexNames = Save(name, text) })));

    [Theory]
    [InlineData("0 1 2\n3 4 5\n")]
    [InlineData("1 2 3\n4 5 6\n")]
    [InlineData("7\n7\n7\n8\n8\n8\n")]
    [InlineData("cell,r\na,1\nb,1\nc,1\nd,2\ne,2\nf,2\n")]
    public void PartitionsMayGoByNamesNumbersOrOrder(string text) => Assert.All([Matrix, null], graph =>
        Assert.Equal("f e d|c b a",
            Clusters(InputLoader.Load(Request(graph, text) with { VertexNames = Save("n", Names) }))));

    [Fact]
    public void TheNumbersOfAnEdgeListCountTheNames()
    {
        string names = Save("n", Names);
        Assert.Equal("f-d", Edges(InputLoader.Load(Request("0 2\n") with { VertexNames = names })));
        Assert.Equal("e-a", Edges(InputLoader.Load(Request("2 6\n") with { VertexNames = names })));
        Assert.Contains("--first-id", Refusal(Request("2 3\n") with { VertexNames = names }));
    }

    [Theory]
    [InlineData("a\nb\n", "n: it has 2 names, but g has 6 vertices")]
    [InlineData("a\nb\nc\nd\nb\nf\n", "n:5: the name 'b' is listed twice")]
    public void NamesThatDoNotFitAreRefused(string text, string message) =>
        Assert.Equal(message, Refusal(Request(Matrix) with { VertexNames = Save("n", text) }));

    [Fact]
    public void TheTruthOfPointsKeepsTheirOrder()
    {
        string points = Save("points.csv", "x,y,type\n0.5,1,T\n0.5,2,NA\n0.7,3,T\n0.9,1,B\n");
        VertexIds ids = VertexIds.FromNames(["40", "30", "20", "10"]);
        Assert.All(["type", Save("t", "T\nNA\nT\nB\n"), Save("u", "cell,type\n10,B\n20,T\n40,T\n")], truth =>
        {
            LoadedInputs inputs = InputLoader.Load(new InputRequest { Truth = truth }, ids, points);
            Assert.Equal(("40 20|30|10", 1), (Clusters(inputs.Truth!, inputs.Ids), inputs.Truth!.AbsentCount));
        });
    }

    [Theory]
    [InlineData("r.tsv", "vertex\tcluster\tconfidence\nc\t10\t1.0\nz\t7\t0.5\na\t2\t1.0\n", "2 - 10", "7")]
    [InlineData("r.csv", "cell,batch,cluster\na,1,\"0,1\"\nb,1,NA\nc,2,T cell\n", "0,1 - T cell", "")]
    [InlineData("r.soln", "c z\ny\nb\n", "- 2 0", "1")]
    [InlineData("r.txt", "T\n\nT\n", "T - T", "")]
    public void AnAnnotationKeepsItsTexts(string name, string text, string labels, string elsewhere)
    {
        LoadedAnnotation read = AnnotationReader.Read(Save(name, text), VertexIds.FromNames(["a", "b", "c"]));
        Assert.Equal((labels, elsewhere), (Texts(read.Labels), string.Join(' ', read.LabelsElsewhere)));
    }

    [Theory]
    [InlineData("id,type\n3,B\n1,T\n2,T\n")]
    [InlineData("cell,type\nx,T\ny,T\nz,B\n")]
    public void AnAnnotationOfNumberedVerticesPairsByPlaceWithANote(string text)
    {
        LoadedAnnotation read = AnnotationReader.Read(Save("a.csv", text), VertexIds.Range(3));
        Assert.Equal("T T B", Texts(read.Labels));
        Assert.StartsWith("paired_by", Assert.Single(read.Findings).Code, StringComparison.Ordinal);
    }

    [Fact]
    public void AnAnnotationOfOtherVerticesIsRefused() => Assert.Contains("do not match", Assert.Throws<InputException>(
        () => AnnotationReader.Read(Save("a.csv", "cell,type\nx,T\ny,T\n"), VertexIds.FromNames(["a", "b"]))).Message);

    private static string Texts(Annotation labels) =>
        string.Join(' ', labels.Codes.ToArray().Select(code => code < 0 ? "-" : labels.Levels[code]));
}
