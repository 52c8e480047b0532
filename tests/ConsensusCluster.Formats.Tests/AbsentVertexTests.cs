using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

public sealed class AbsentVertexTests : Inputs
{
    private const string Path4 = "a b\nb c\nc d\n";
    private const string Gml = "graph [ node [ id 0 label \"a\" ] node [ id 1 label \"b\" ] node [ id 2 label \"c\" ] "
        + "node [ id 3 label \"d\" ] edge [ source 0 target 1 ] ]";

    [Theory]
    [InlineData(null, "id,r\na,1\nb,1\nc,NA\n", "id,r\nb,x\nc,y\nd,y\n", "a b / b|c d")]
    [InlineData(null, "0 1\n2\n", "0 2 3\n", "0 1|2 / 0 2 3")]
    [InlineData(Path4, "id,r\na,1\nb,1\n", "b c\n", "a b / b c")]
    [InlineData(Path4, "id,r\nd,1\nc,1\nb,2\na,\n", "a b\n", "d c|b / b a")]
    [InlineData(Gml, "id,r\nb,1\nd,1\n", "id,r\nb,1\nc,2\n", "b d / b|c")]
    [InlineData(Matrix, "0 1 2\n4\n", "1 0\n2 0\n4 1\n", "0 1 2|4 / 1 2|4")]
    [InlineData(Matrix, "1 2 3\n6\n", "# node_id module flow\n2 1 0.5\n6 1 0.5\n", "1 2 3|6 / 2 6")]
    [InlineData(Matrix, "0 1 2\n", "a\na\nNA\nb\n\nb\n", "0 1 2 / 0 1|3 5")]
    public void EachFileMayListItsOwnVertices(string? graph, string first, string second, string seen)
    {
        InputRequest request = Request(graph, first, second);
        LoadedInputs inputs = InputLoader.Load(request with { MissingLabels = MissingLabels.Absent });
        Assert.Equal(seen, string.Join(" / ", inputs.Partitions.Select(input => Seen(input.Partition, inputs.Ids))));
        Assert.Equal((inputs.Graph?.VertexCount ?? inputs.Ids.Count, 0), (inputs.Ids.Count, inputs.UnclusteredLabels));
        Assert.Contains("--missing absent", Refusal(request));
        Assert.DoesNotContain("--missing absent", Refusal(request with { MissingLabels = MissingLabels.Alone }));
    }

    [Theory]
    [InlineData("1 2\n2 3\n3 4\n4 5\n", "0 1 2\n3\n", "off by one")]
    [InlineData(Path4, "id,r\nA,1\nB,1\n", "only in case")]
    [InlineData(Path4, "id,r\na,1\nx,1\ny,2\n", "do not match")]
    [InlineData(Matrix, "id,r\na,1\nb,1\n", "can only pair by row order")]
    public void IdsThatDoNotFitAreStillRefused(string graph, string partition, string message) =>
        Assert.Contains(message, Refusal(Request(graph, partition) with { MissingLabels = MissingLabels.Absent }));

    [Theory]
    [InlineData(Path4, null, "id,t\na,T\nb,NA\nc,T\nd,\n", "a c")]
    [InlineData(Path4, null, "id,t\nd,T\nc,T\n", "c d")]
    [InlineData(Gml, null, "id,t\nd,T\nc,B\n", "c|d")]
    [InlineData(Path4, "a b c\nd\n", "id,t\nd,T\nc,T\n", "c d")]
    [InlineData(Matrix, null, "id,t\n0,T\n4,T\n", "0 4")]
    [InlineData("0 1\n1 2\n2 3\n", "x\nx\ny\ny\n", "id,t\n1,T\n3,T\n", "1 3")]
    [InlineData(null, "x\nx\ny\ny\n", "id,t\n1,T\n4,T\n", "1 4")]
    public void ATruthMayCoverSomeVertices(string? graph, string? partition, string truth, string seen)
    {
        InputRequest request =
            Request(graph, partition is null ? [] : [partition]) with { Truth = Save("truth", truth) };
        LoadedInputs inputs = InputLoader.Load(request);
        Assert.Equal(seen, Seen(inputs.Truth!, inputs.Ids));
        AssertNote(inputs, $"the truth labels 2 vertices of {(graph == Matrix ? 6 : 4)}");
    }

    [Fact]
    public void AChosenMeaningHoldsForTheTruthToo()
    {
        InputRequest request = Request(Path4) with { Truth = Save("truth", "id,t\na,T\nb,NA\nc,T\nd,NA\n") };
        Assert.Equal("a c|b|d", Truth(MissingLabels.Alone));
        Assert.Equal("a c|b d", Truth(MissingLabels.Label));
        Save("truth", "id,t\na,T\nc,T\n");
        Assert.Contains("do not match", Refusal(request with { MissingLabels = MissingLabels.Alone }));

        string Truth(MissingLabels meaning)
        {
            LoadedInputs inputs = InputLoader.Load(request with { MissingLabels = meaning });
            return Seen(inputs.Truth!, inputs.Ids);
        }
    }

    [Fact]
    public void RunsOnSamplesReadBackFromTablesAndLists()
    {
        var ids = VertexIds.FromNames(["a", "b", "c", "d"]);
        NamedPartition[] runs =
            [new("r1", Partition.FromPartialLabels([0, 0, -1, 1])),
                new("r2", Partition.FromPartialLabels([-1, 0, 1, 1]))];
        ResultWriter.WriteTable(Folder.PathOf("runs.tsv"), runs, ids);
        Array.ForEach(runs, run => ResultWriter.Write(Folder.PathOf(run.Name + ".soln"), run.Partition, ids));
        foreach (string saved in (string[])["runs.tsv", "*.soln"])
        {
            var request =
                new InputRequest { Partitions = [Folder.PathOf(saved)], MissingLabels = MissingLabels.Absent };
            Assert.Equal(runs.Select(run => run.Partition),
                InputLoader.Load(request).Partitions.Select(run => run.Partition));
        }
    }

    [Fact]
    public void AConfidenceThatIsNoNumberIsAnEmptyField()
    {
        double[] confidence = [1, double.NaN];
        ResultWriter.Write(Folder.PathOf("o.csv"), Partition.FromLabels([0, 1]), VertexIds.Range(2),
            [new("confidence", confidence)]);
        Assert.Equal("vertex,cluster,confidence\n0,0,1.0000\n1,1,\n", File.ReadAllText(Folder.PathOf("o.csv")));
    }

    private static string Seen(Partition partition, VertexIds ids) => string.Join('|', Enumerable.Range(0, ids.Count)
        .Where(vertex => !partition.IsAbsent(vertex))
        .GroupBy(vertex => partition[vertex], vertex => ids[vertex])
        .Select(members => string.Join(' ', members)));
}
