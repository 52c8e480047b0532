using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

public sealed class AnnDataPartitionTests : Inputs
{
    private static readonly string Cells = TableKindTests.Fixture("anndata-0.8.h5ad");

    [Fact]
    public void AFileThatAnnDataWroteReadsAsTheExampleItWasMadeFrom()
    {
        string examples = Path.Combine(Repository.Root, "examples");
        LoadedInputs text = InputLoader.Load(new InputRequest
        {
            Graph = Path.Combine(examples, "graph.edges"),
            Partitions = [Path.Combine(examples, "runs.csv:louvain_[1-3]")],
            Truth = Path.Combine(examples, "truth.csv"),
        });
        LoadedInputs cells = InputLoader.Load(
            new InputRequest
            {
                Graph = Cells,
                Columns = ["louvain_*"],
                Truth = "group",
                MissingLabels = MissingLabels.Absent
            });

        Assert.Equal(RowIds(text), RowIds(cells));
        Assert.Equal((Edges(text), text.Truth), (Edges(cells), cells.Truth));
        Assert.Equal(text.Partitions.Take(2), cells.Partitions.Take(2));
        int[] third = [.. text.Partitions[2].Partition.Labels];
        third.AsSpan(0, 5).Fill(-1);
        Assert.Equal(Partition.FromPartialLabels(third), cells.Partitions[2].Partition);
    }

    [Fact]
    public void TheIdColumnIsHonouredOrRefused()
    {
        var request = new InputRequest { Graph = Cells, Columns = ["louvain_1"] };
        Assert.Equal("1000", InputLoader.Load(request with { IdColumn = "number" }).Ids[0]);
        Assert.Equal("0", InputLoader.Load(request with { IdColumn = "none" }).Ids[0]);
        Assert.Contains("none of the columns of obs", Refusal(request with { IdColumn = "barcode" }));
        Assert.Contains("none of the columns of obs", Refusal(request with { IdColumn = "2" }));
        Assert.Contains("cannot name the cells", Refusal(request with { IdColumn = "group" }));
    }

    [Theory]
    [InlineData("shuffled.h5ad")]
    [InlineData("shuffled-fixed.h5ad")]
    public void ShuffledStringsAreRead(string name)
    {
        LoadedInputs inputs =
            InputLoader.Load(new InputRequest { Partitions = [TableKindTests.Fixture(name) + ":leiden_0"] });
        Assert.Equal([20, 20, 20], inputs.Partitions[0].Partition.Sizes);
        Assert.Equal("cell59", inputs.Ids[59]);
    }

    [Fact]
    public void RunningOutOfMemoryIsNotDamage()
    {
        using var bytes = ByteSource.Open(Cells);
        var wrapped = new InvalidOperationException("Filter pipeline failed.", new InsufficientMemoryException());
        Assert.Throws<InsufficientMemoryException>(() =>
            AnnDataFile.Use<int>(bytes, new InputRequest(), _ => throw wrapped));
    }
}
