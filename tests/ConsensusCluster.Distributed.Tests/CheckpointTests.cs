using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

public sealed class CheckpointTests : IDisposable
{
    private static readonly string Fixture = Path.Combine(
        Repository.Root, "tests", "ConsensusCluster.Distributed.Tests", "Fixtures", "version-1.checkpoint");

    private readonly TempFolder folder = new();

    private string FirstFile => folder.PathOf("search-1.checkpoint");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AJobStoppedAfterAnyRoundGoesOnFromThere()
    {
        int total = Sample.Small.Solve(new InProcessHost(1)).Rounds;
        for (int last = 1; last <= total; last++)
        {
            Array.ForEach(Directory.GetFiles(folder.Root), File.Delete);
            Assert.Throws<OperationCanceledException>(() => Sample.Small.Solve(
                NewHost(), round => _ = round.Round < last ? 0 : throw new OperationCanceledException()));

            List<int> rounds = [];
            Sample.Small.AssertSolvedBy(NewHost(), round => rounds.Add(round.Round));
            Assert.Equal(Enumerable.Range(last + 1, total - last), rounds);
        }
    }

    [Fact]
    public void OtherInputsOrOptionsAreNamedAndTheFileIsKept()
    {
        Sample.Small.Solve(NewHost());
        byte[] saved = File.ReadAllBytes(FirstFile);

        AssertRefused("was made from other inputs or options", () => new Sample(600, seed: 2).Solve(NewHost()));
        AssertRefused("was made from other inputs or options", () => Sample.Small.Solve(NewHost("other options")));
        Assert.Equal(saved, File.ReadAllBytes(FirstFile));
    }

    [Fact]
    public void ACapOnRoundsMayBeRaisedButNotLowered()
    {
        ConsensusResult Solve(int cap) =>
            new ConsensusJob(Sample.Small.Ensemble, new ConsensusOptions
            {
                MaxRounds =
                cap
            }, NewHost(), _ => { }, default).Run(new LocalEdgeStore(Sample.Small.Graph));
        Solve(1);

        Assert.Equal(
            Consensus.Find(Sample.Small.Graph, Sample.Small.Ensemble, new ConsensusOptions { MaxRounds = 2 }).Partition,
            Solve(2).Partition);
        Assert.Equal(2, Solve(2).Rounds);
        AssertRefused("lies past the limit on rounds", () => Solve(1));
    }

    [Fact]
    public void AnyChangedOrMissingByteIsNoticed()
    {
        byte[] sound = File.ReadAllBytes(Fixture);
        for (int at = 0; at < sound.Length; at++)
        {
            foreach (byte[] damaged in (byte[][])[
                sound[..at], [.. sound[..at], (byte)(sound[at] ^ 1), .. sound[(at + 1)..]]])
            {
                File.WriteAllBytes(FirstFile, damaged);
                AssertRefused("is damaged", () => NewHost().Run(PathSearch(), _ => { }, default));
            }
        }
    }

    [Fact]
    public void ALaterVersionIsToldFromDamage()
    {
        byte[] bytes = File.ReadAllBytes(Fixture);
        bytes["consensus checkpoint".Length + 1] = 3;
        File.WriteAllBytes(FirstFile, bytes);

        AssertRefused(
            "has format version 3, from a later release", () => NewHost().Run(PathSearch(), _ => { }, default));
    }

    [Fact]
    public void TheFixtureOfVersion1StillResumes()
    {
        File.Copy(Fixture, FirstFile);
        MedianSearch search = PathSearch();
        List<int> rounds = [];

        NewHost().Run(search, round => rounds.Add(round.Round), default);

        Assert.Equal(2, rounds[0]);
        Assert.Equal(Partition.FromLabels([0, 0, 0, 0, 1, 1, 1, 1]), Partition.FromLabels(search.Snapshot.Membership));
    }

    // Built by hand, so that the fixture does not depend on how a job prepares its searches.
    private static MedianSearch PathSearch()
    {
        var table = new SignatureTable(2, [2]);
        table.SetRow(0, [1]);
        table.SetRow(1, [2]);
        var vertices = new WeightedVertices(table, [0, 0, 0, 0, 1, 1, 1, 1], [1, 1, 1, 1, 1, 1, 1, 1]);
        AdjacencyRows path = Graph.FromEdges(8, Enumerable.Range(0, 7).Select(vertex => (vertex, vertex + 1)))
            .BothDirections(new Parallelism(1));
        return new MedianSearch(new EdgeProblem(vertices, new Objective(1, 2, 1), path), Sequence.UpTo(8), 12);
    }

    private CheckpointingHost NewHost(string options = "options") =>
        new(new InProcessHost(1), new CheckpointFolder(folder.Root, Sample.Silent), options);

    private void AssertRefused(string fault, Action run) =>
        Assert.StartsWith($"{FirstFile}: this checkpoint {fault}", Assert.Throws<ClusterSetupException>(run).Message);
}
