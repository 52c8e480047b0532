using System.Security.Cryptography;
using System.Text;

namespace ConsensusCluster.Core.Tests;

public class Version1DetectorTests
{
    // Enough for today's detector to renumber them.
    private const int Vertices = 33_000;

    [Theory]
    [InlineData("unweighted")]
    [InlineData("weighted")]
    public void MakesTheRunsThatVersion1Saved(string kind)
    {
        string fixture = Path.Combine(Repository.Root, "tests/ConsensusCluster.Core.Tests/Fixtures/version-1-runs.txt");
        string[][] saved = [.. File.ReadLines(fixture).Select(line => line.Split(' ')).Where(line => line[0] == kind)];
        DetectionRun[] runs = [.. DetectionPlan.Parse([.. saved.Select(line => line[1])], 1).Select(run => run.Run)];
        Graph graph = Band(weighted: kind == "weighted");

        Partition[] made = Version1Detector.Host(2).Detect(graph, runs, (_, _) => { }, CancellationToken.None);

        Assert.Equal(4, made.Length);
        Assert.Equal(saved.Select(line => line[2]), made.Select(Digest));
        Assert.True(Version1Detector.DiffersOn(graph));
        Assert.NotEqual(made[0], new CommunityDetector(graph).Detect(runs[0]));
    }

    private static string Digest(Partition partition) =>
        Convert.ToHexStringLower(
            SHA256.HashData(Encoding.ASCII.GetBytes(string.Join(',', partition.Labels.ToArray()))));

    // A ring of short edges with a few long ones, drawn by Park and Miller's generator.
    private static Graph Band(bool weighted)
    {
        var builder = new GraphBuilder(weighted);
        long drawn = 1;
        for (int edge = 0; edge < 4 * Vertices; edge++)
        {
            drawn = drawn * 48271 % int.MaxValue;
            long step = 1 + (drawn % (drawn % 11 == 0 ? Vertices - 1 : 30));
            builder.Add(edge / 4, (int)(((edge / 4) + step) % Vertices), (1 + (drawn % 9)) / 8f);
        }

        return builder.Build(Vertices);
    }
}
