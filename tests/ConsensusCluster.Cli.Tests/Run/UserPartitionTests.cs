using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

/// <summary>Partitions and truths as other tools write them, from the file to the answer.</summary>
public sealed class UserPartitionTests : IDisposable
{
    private readonly TempFolder folder = new();

    public UserPartitionTests()
    {
        string fixtures =
            Path.Combine(Repository.Root, "tests", "ConsensusCluster.Formats.Tests", "Fixtures", "partitions");
        Array.ForEach(Directory.GetFiles(fixtures), file => File.Copy(file, folder.PathOf(Path.GetFileName(file))));
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--graph from-1.edges --partitions run*.tree", 3, 116)]
    [InlineData("--partitions draws.csv", 8, 634)]
    [InlineData("--graph from-0.edges --partitions draws.csv", 8, 634)]
    [InlineData("--graph shuffled.h5ad --columns leiden_0", 1, 0)]
    [InlineData("--graph g.csv --partitions runs70.csv --missing absent", 20, 0)]
    public void ThreeGroupsOfTwentyAreFound(string options, int inputs, int distance)
    {
        JsonElement summary = Cases.Summary(folder, ["run", .. options.Split(' ')]);
        Assert.Equal(
            (60, inputs, 3, distance),
            (summary.Number("vertices"), summary.Number("partitions"), summary.Number("clusters"),
                summary.Number("total_distance")));
    }

    [Theory]
    [InlineData("--graph from-0.edges --partitions c.json", "JSON")]
    [InlineData("--graph from-0.edges --partitions cover.csv", "may not overlap")]
    [InlineData("--graph from-0.edges --truth lfr.dat", "may not overlap")]
    public void AGraphDoesNotHideTheCause(string options, string cause) =>
        Cases.AssertRefused(folder, cause, ["run", .. options.Split(' ')]);

    [Theory]
    [InlineData("--partitions noisy.csv", "--agreement")]
    [InlineData("--graph g.csv --partitions runs70.csv", "--missing absent")]
    [InlineData("--graph g.csv --runs 2 --truth truth_na.csv", "ARI 1.000")]
    [InlineData("--graph g.csv --runs 2 --truth truth_part.csv", "ARI 1.000")]
    public void TheLogSaysWhatMatters(string options, string words) =>
        Assert.Contains(words, Executable.Run(folder, ["run", "--in-process", .. options.Split(' ')]).Succeeded().Log);

    [Fact]
    public void SamplesThatAgreeWhereTheyOverlapAreOneGroupAtNoDistance()
    {
        string[] reading = ["runs80.csv", "--missing", "absent", "--json"];
        Assert.Equal(1, Json(["compare", .. reading, "--columns", "R0", "R1"]).GetProperty("ari").GetDouble(), 9);
        Assert.Equal(20, Assert.Single(
            Json(["groups", "--partitions", .. reading]).GetProperty("groups").EnumerateArray()).GetArrayLength());

        JsonElement Json(string[] command) => JsonElement.Parse(Executable.Run(folder, command).Succeeded().Output);
    }
}
