using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

public sealed class InspectCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ItShowsRolesCountsAndFirstRows()
    {
        Finished run =
            Executable.Run(folder, "inspect", Executable.ExampleGraph, Executable.ExampleRuns + ":*_1?", "--json");
        JsonElement[] readings =
            [.. JsonElement.Parse(run.Succeeded().Output).GetProperty("readings").EnumerateArray()];

        Assert.Equal(["graph", "partitions"], readings.Select(reading => reading.GetProperty("as").GetString()));
        Assert.Equal((637, 3),
            (readings[0].GetProperty("edges").GetInt32(), readings[1].GetProperty("partitions").GetInt32()));
        Assert.Equal(["vertex id", "not used", "partition"],
            readings[1].GetProperty("columns").EnumerateArray().Select(column => column.GetProperty("role").GetString())
                .Distinct());
        Assert.All(readings, reading => Assert.Equal("amber-01", reading.GetProperty("first_rows")[0][0].GetString()));
    }

    [Fact]
    public void ARefusedFileStillShowsItsRows()
    {
        folder.Write("cover.soln", "0 1 2\n2 3\n");
        Finished run = Executable.Run(folder, "inspect", "cover.soln");
        Assert.Equal(2, run.Status);
        Assert.Contains("may not overlap", run.Output);
        Assert.Contains("0 | 1 | 2", run.Output);
    }

    [Theory]
    [InlineData("inspect")]
    [InlineData("compare")]
    [InlineData("groups", "--partitions")]
    public void NamesCannotSteerATerminal(params string[] command)
    {
        folder.Write("t.csv", "id,\"\e[31mred\",r2,r3\na,1,1,1\nb,1,2,1\nc,2,2,1\n");
        string output = Executable.Run(folder, [.. command, "t.csv"]).Succeeded().Output;
        Assert.Contains("[31mred", output);
        Assert.DoesNotContain('\e', output);
    }

    [Fact]
    public void CompareScoresSamplesOnTheVerticesThatBothHave()
    {
        folder.Write("a.soln", "0 1 2\n3 4\n");
        folder.Write("b.soln", "0 1\n3 4 5\n");
        string output =
            Executable.Run(folder, "compare", "a.soln", "b.soln", "--missing", "absent", "--json").Succeeded().Output;
        Assert.Equal(1, JsonElement.Parse(output).GetProperty("ari").GetDouble(), 9);
    }
}
