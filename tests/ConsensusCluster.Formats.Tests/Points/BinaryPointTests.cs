namespace ConsensusCluster.Formats.Tests;

/// <summary>Files that NumPy, pandas and scanpy wrote.</summary>
public sealed class BinaryPointTests : PointInputs
{
    [Theory]
    [InlineData("rows.npy", "feature_1 feature_2 | 0 1.5 2 | 1 -1 40 | 2 0.25 6")]
    [InlineData("columns-big-endian.npy", "feature_1 feature_2 | 0 1 2 | 1 -1 40 | 2 0 6")]
    [InlineData("cells.parquet", "x y | a 1.5 2 | b -1 40 | c 0.25 6")]
    [InlineData("cells.h5ad", "PC1 PC2 PC3 | a 1.5 2 7 | b -1 40 8 | c 0.25 6 9")]
    public void EachFormatGivesItsPointsAndIsRefusedWhenCut(string name, string expected)
    {
        Assert.Equal(expected, Describe(PointLoader.Load(Of(name))));
        byte[] whole = File.ReadAllBytes(Fixture(name));
        Assert.Contains("cut short", Refusal(Request(name, whole[..(name.EndsWith('y') ? ^1 : whole.Length / 2)])));
    }

    [Theory]
    [InlineData("cells.parquet")]
    [InlineData("cells.h5ad")]
    public void AColumnGivesLabels(string name) =>
        Assert.Equal(
            ["B", "NA", "T"], Levels(PointLoader.Load(Of(name) with { LabelColumns = ["kind"] }).Labels["kind"]));

    [Fact]
    public void ANullInParquetIsAnErrorWithItsRow() =>
        Assert.Contains(
            "row 3, column 'cluster' is missing", Refusal(Of("cells.parquet") with { Features = ["cluster"] }));

    [Fact]
    public void AKeyPicksTheMatrixOfAnnData()
    {
        PointRequest request = Of("cells.h5ad") with { Key = "X", Features = ["CD4"] };
        Assert.Equal("CD4 | a 2 | b 4 | c 6", Describe(PointLoader.Load(request)));
        Assert.Contains(
            "no matrix 'X_umap'; --points-key picks one of 'X_pca'", Refusal(request with { Key = "X_umap" }));
    }

    [Theory]
    [InlineData(null, "X euclidean 1 2")]
    [InlineData("two_connectivities", "X_pca cosine 1.5 2")]
    [InlineData("manhattan", null)]
    [InlineData("spatial", null)]
    public void TheRepresentationBehindAGraphIsTheOneThatScanpyTook(string? key, string? expected)
    {
        GraphRepresentation? found =
            GraphRepresentation.Read(new InputRequest { Graph = Fixture("cells.h5ad"), GraphKey = key });
        Assert.Equal(expected, found is null
            ? null : $"{found.Key} {found.Metric} {string.Join(' ', found.Points[0].ToArray().Select(Text))}");
    }

    [Fact]
    public void TheRepresentationFollowsTheOrderOfTheVertices()
    {
        var request = new InputRequest { Graph = Fixture("cells.h5ad") };
        GraphRepresentation found = GraphRepresentation.Read(request, VertexIds.FromNames(["c", "a", "b"]), default)!;
        Assert.Equal([5, 6, 1, 2, 3, 4], found.Points.Values.ToArray());
    }

    [SharedDataFact]
    public void OldAndNewAnnDataGiveTheSameComponents()
    {
        string[] files = Directory.GetFiles(Path.Join(Repository.SharedData, "raw"), "pbmc68k_*.h5ad");
        string[] read = [.. files.Select(file => Describe(PointLoader.Load(new PointRequest { Files = [file] })))];
        Assert.Equal(2, read.Length);
        Assert.Equal(read[0], read[1]);
        Assert.All(files, file =>
            Assert.Equal(700, GraphRepresentation.Read(new InputRequest { Graph = file })?.Points.Count));
    }

    private static PointRequest Of(string name) => new() { Files = [Fixture(name)] };
}
