using System.Globalization;
using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

public sealed class SharedCaseTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // The second figure is the best total distance known from other programs.
    [SharedDataTheory]
    [InlineData("cora-full", 102_756_866)]
    [InlineData("email-eu-core", 339_722)]
    [InlineData("lfr1k-mu4-wide", 3_605_313)]
    [InlineData("lfr5k-mu2-louvain", 759_026)]
    [InlineData("lfr5k-mu2-wide", 11_391_636)]
    [InlineData("lfr5k-mu4-louvain", 2_523_851)]
    [InlineData("lfr5k-mu4-wide", 22_730_931)]
    [InlineData("pbmc700", 16_996)]
    public void TheBoundIsExactAndTheSearchMatchesItsPeers(string name, long bestKnown)
    {
        long[] reference = [.. File.ReadLines(Path.Combine(Repository.SharedData, "reference.tsv"))
            .Select(line => line.Split('\t'))
            .Where(row => row[0] == name).SelectMany(row => new[] { row[3], row[5] })
            .Select(cell => long.Parse(cell, CultureInfo.InvariantCulture))];
        (long bound, long pamcon) = (reference[0], reference[1]);

        JsonElement summary = Cases.Summary(folder, Arguments(name));

        Assert.Equal(bound, summary.Number("lower_bound"));
        Assert.InRange(summary.Number("total_distance"), bound, pamcon * 1.02);
        Assert.InRange(
            Cases.Summary(folder, [.. Arguments(name), "--refine"]).Number("total_distance"), bound,
            bestKnown * 1.0005);
    }

    [SharedDataFact]
    public void LowConfidenceFindsTheVerticesThatAreWrong()
    {
        string[] arguments = Arguments("lfr5k-mu4-wide");
        var rows = Executable.Run(folder, [.. arguments, "--in-process"]).Succeeded()
            .Output.Split('\n')[1..^1].Select(line => line.Split('\t'))
            .Select(row =>
                (Vertex: row[0], Cluster: row[1], Confidence: double.Parse(row[2], CultureInfo.InvariantCulture)))
                    .ToList();
        Dictionary<string, string> clusterOf = rows.ToDictionary(row => row.Vertex, row => row.Cluster);

        // A vertex is wrong if it is not in the cluster that holds most of its true community.
        HashSet<string> wrong = [.. File.ReadLines(Path.Combine(arguments[^1], "g.gt"))
            .SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .GroupBy(vertex => clusterOf[vertex]).OrderByDescending(part => part.Count()).Skip(1))
            .SelectMany(part => part)];

        Assert.InRange(wrong.Count, 100, 400);
        Assert.InRange(
            rows.OrderBy(row => row.Confidence).Take(rows.Count / 10).Count(row => wrong.Contains(row.Vertex)),
            0.9 * wrong.Count, wrong.Count);
    }

    private static string[] Arguments(string name)
    {
        string files = Path.Combine(Repository.SharedData, "cases", name);
        return ["run", "--graph", Path.Combine(files, "g.mtx"), "--partitions", files];
    }
}
