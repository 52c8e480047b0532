using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

/// <summary>Jobs of several steps on real workers, and their checkpoints.</summary>
[Collection(nameof(ClusterJob))]
public sealed class WholeJobTests(ClusterJob job) : ClusterTest(job)
{
    private static readonly string[] Scan =
        ["scan", "--points", Path.Combine(Repository.Root, "examples", "donor1.fcs"), "--runs", "4"];

    [Fact]
    public void AScanOfPointsAndATrackGiveTheLocalBytesOnWorkersAndResumeWithoutThem()
    {
        NodeProcess[] workers = [StartWorker().Follow(), StartWorker().Follow()];

        NodeProcess scan = AssertSameOnWorkers(Scan, "scanned");
        JsonElement last = scan.Events("neighbour_round")[^1];
        Assert.Equal(2, last.GetProperty("nodes").GetInt32());
        Assert.Equal(
            last.GetProperty("points").GetInt32(),
            workers.SelectMany(worker => worker.Events("searched", "\"sample\":false"))
                .Sum(range => range.GetProperty("points").GetInt32()));
        Assert.Equal(4, workers.Sum(worker => worker.Events("joined_run").Length));

        NodeProcess track = AssertSameOnWorkers(["track", "--graph", WriteTimeline(), "--runs", "3"], "tracked");
        Assert.NotEmpty(track.Events("placed", "detection run"));

        Finished foreign = Executable.Run(Folder, [.. Scan, "--neighbours", "9", "--checkpoint", "scanned"]);
        Assert.Equal(2, foreign.Status);
        Assert.Contains("job.checkpoint: this checkpoint was made from other inputs", foreign.LogLines[^1]);
        Assert.DoesNotContain("neighbours of", foreign.Log);
    }

    [Fact]
    public void TheCheckpointsOfAReleasedScanResumeAndNoOtherScanBeginsAmongThem()
    {
        string fixtures = Path.Combine(Repository.Root, "tests", "ConsensusCluster.Cli.Tests", "Fixtures");
        Directory.CreateDirectory(Folder.PathOf("saved"));
        foreach (string file in Directory.GetFiles(Path.Combine(fixtures, "released-scan")))
        {
            File.Copy(file, Folder.PathOf($"saved/{Path.GetFileName(file)}"));
        }

        string[] scan = ["scan", "--graph", Executable.ExampleGraph, "--resolutions", "0.5", "1", "2", "--runs", "2"];

        Start([.. scan, "--checkpoint", "saved", "--seed", "9"]).AssertExit(2);
        NodeProcess resumed = Start([.. scan, "--checkpoint", "saved", "--output", "out.tsv"]);

        AssertResult(resumed, Executable.Run(Folder, scan).Succeeded().Output);
        Assert.Equal(6, resumed.Events("resumed_runs").Sum(batch => batch.GetProperty("saved").GetInt32()));
        Assert.InRange(resumed.Events("resumed").Length, 3, 4);

        // Lifetimes take two runs more on either side.
        Assert.Equal(6 + 4, Directory.GetFiles(Folder.PathOf("saved"), "run-*").Length);
    }

    private NodeProcess AssertSameOnWorkers(string[] command, string saved)
    {
        string expected = Executable.Run(Folder, [.. command, "--in-process"]).Succeeded().Output;
        string[] cluster = ["--listen", Address, "--workers", "2", "--output", "out.tsv", .. Job.Tls];
        NodeProcess coordinator = Start([.. command, .. cluster, "--checkpoint", saved]).Follow();
        AssertResult(coordinator, expected);

        Dictionary<string, DateTime> Files() =>
            Directory.GetFiles(Folder.PathOf(saved)).ToDictionary(file => file, File.GetLastWriteTimeUtc);
        Dictionary<string, DateTime> before = Files();
        Assert.Equal(expected, Executable.Run(Folder, [.. command, "--checkpoint", saved]).Succeeded().Output);
        Assert.Equal(before, Files());
        return coordinator;
    }

    // Four cliques on a ring, which turn by one vertex at each step.
    private string WriteTimeline() => Folder.Write("contacts.csv", "source,target,time\n" + string.Concat(
        from time in Enumerable.Range(0, 3)
        from u in Enumerable.Range(0, 32)
        from v in Enumerable.Range(0, u)
        where u / 8 == v / 8 || v == u - 1
        select $"v{(u + time) % 32},v{(v + time) % 32},{time}\n"));
}
