namespace ConsensusCluster.Core.Tests;

public sealed class SearchTests
{
    [Theory]
    [InlineData(null, 0.5, 250)]
    [InlineData(null, 0.8, 60)]
    [InlineData(null, 0.333, 60)]
    [InlineData(2, 0.5, 60)]
    [InlineData(17, 0.5, 40)]
    [InlineData(300, 0.5, 6)]
    public void EveryRoundMatchesThePairByPairSearch(int? inputs, decimal share, int cases) =>
        Instances.Check(cases, 60, inputCount: inputs, property: (instance, random) =>
        {
            if (instance.Ensemble().Partitions.Distinct().Count() > 1)
            {
                AssertMatchesPlainSearch(instance, share, merges: random.Next(4) > 0);
            }
        });

    [Fact]
    public void FollowersMatchThePairByPairSearch()
    {
        // A path inside one community, on which one input gives neighbours different signatures, so nothing folds.
        const int N = 150;
        int[] together = new int[N], striped = [.. Enumerable.Range(0, N).Select(vertex => vertex % 3)];
        var instance = new Instance(N, [.. Enumerable.Range(1, N - 1).Select(vertex => (vertex - 1, vertex))],
            [together, together, together, striped]);

        Assert.True(AssertMatchesPlainSearch(instance, 0.5m) > MedianSearch.FirstRoundWithFollowers);
    }

    [Fact]
    public void EachRoundLowersTheTotalDistanceUntilNoVertexCanMove() => Instances.Check(200, 60, (instance, _) =>
    {
        var log = new RoundLog();
        ConsensusResult result = Consensus.Find(instance.Graph(), instance.Ensemble(), progress: log);

        int[] labels = result.Partition.Labels.ToArray();
        Assert.All(log.Rounds.Zip(log.Rounds.Skip(1).SkipLast(1)), pair =>
            Assert.True(pair.Second.TotalDistance < pair.First.TotalDistance));
        Assert.Equal((0, result.Partition.CommunityCount), (log.Rounds[^1].Proposed, log.Rounds[^1].Communities));
        Assert.Equal(instance.TotalDistance(labels), result.TotalDistance);
        Assert.All(instance.Vertices, vertex => Assert.All(
            instance.Neighbours(vertex), other => Assert.True(instance.Gain(labels, vertex, labels[other]) <= 0)));
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ThreadsRangesAndOrderChangeNothing(bool refine) => Instances.Check(10, 20_000, (instance, _) =>
    {
        var options = new ConsensusOptions { Threads = 1, Refine = refine };
        Partition expected = Consensus.Find(instance.Graph(), instance.Ensemble(), options).Partition;

        var shuffled = new Instance(
            instance.VertexCount,
            [.. instance.Edges.Reverse().Select(edge => (edge.V, edge.U))],
            [.. instance.Inputs.Reverse().Select(labels => Array.ConvertAll(labels, Renamed))]);
        var job = new ConsensusJob(
            shuffled.Ensemble(), options with { Threads = 3 }, new ForgetfulHost(ranges: 7), _ => { }, default);
        Assert.Equal(expected, job.Run(new LocalEdgeStore(shuffled.Graph())).Partition);

        static int Renamed(int label) => label < 0 ? label : int.MaxValue - (7 * label);
    });

    [Fact]
    public void OneInputIsItsOwnConsensusWhateverTheEdges() => Instances.Check(40, 60, (instance, _) =>
    {
        ConsensusResult result = Consensus.Find(instance.Graph(), instance.Ensemble());
        Assert.Equal((Partition.FromLabels(instance.Inputs[0]), 0L), (result.Partition, result.TotalDistance));
    }, inputCount: 1);

    [Fact]
    public void VerticesWithoutEdgesStayAlone()
    {
        var instance = new Instance(4, [], [[0, 0, 1, 1], [0, 0, 0, 1]]);
        Assert.Equal(4, Consensus.Find(instance.Graph(), instance.Ensemble()).Partition.CommunityCount);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoVerticesGiveAnEmptyResult(bool refine)
    {
        var instance = new Instance(0, [], [[], []]);
        Assert.Equal(
            0, Consensus.Find(instance.Graph(), instance.Ensemble(), new() { Refine = refine }).Partition.VertexCount);
    }

    [Fact]
    public void ARoundCapIsReportedAndCancellationStops()
    {
        Instance instance = HardShapes.Path(1000, stripes: 3);
        ConsensusResult capped =
            Consensus.Find(instance.Graph(), instance.Ensemble(), new() { MaxRounds = 2, Refine = true });
        Assert.Equal((2, false), (capped.Rounds, capped.Converged));

        using var cancellation = new CancellationTokenSource();
        var log = new RoundLog(cancellation.Cancel);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Consensus.Find(instance.Graph(), instance.Ensemble(), null, log, cancellation.Token));
        Assert.Single(log.Rounds);
    }

    [Fact]
    public void MismatchedInputsAndImpossibleOptionsAreRefused()
    {
        var ensemble = new Ensemble([Partition.FromLabels([0, 0, 1])]);
        Assert.Throws<ArgumentException>(() => new Ensemble([]));
        Assert.Throws<ArgumentException>(() => new Ensemble([Partition.FromLabels([0]), Partition.FromLabels([0, 1])]));
        Assert.Throws<ArgumentException>(() => Consensus.Find(Graph.FromEdges(2, []), ensemble));
        Assert.Throws<ArgumentException>(() => Consensus.Find(null, ensemble, new() { Agreement = 1 }));
        Assert.Throws<ArgumentException>(() => Consensus.Find(null, ensemble, new() { Agreement = 0.1234m }));
    }

    [Theory]
    [InlineData(5, 0, 1)]
    [InlineData(0, 5, 1)]
    [InlineData(0, -2, 1)]
    [InlineData(0, 1, 0)]
    public void AnImpossibleProposalChangesNothing(int vertex, int target, long gain)
    {
        Instance instance = HardShapes.Path(5, stripes: 2);
        Ensemble ensemble = instance.Ensemble();
        SearchProblem problem = EdgeProblem.Of(TwinFolding.Fold(
            instance.Graph(), ensemble.Signatures, Objective.For(0.5m, instance.Inputs.Length), default));
        var search = new MedianSearch(problem, Sequence.UpTo(5), ensemble.JoinedPairs);

        Assert.Throws<ArgumentException>(() => search.Validate([new Proposal(vertex, target, gain)]));
        Assert.Equal((0, 0L), (search.Round, search.Snapshot.Version));
    }

    private static int AssertMatchesPlainSearch(Instance instance, decimal share, bool merges = true)
    {
        var log = new RoundLog();
        ConsensusResult result =
            Consensus.Find(instance.Graph(), instance.Ensemble(), new() { Agreement = share, Merges = merges }, log);
        var plain = new PlainSearch(instance, share);
        Assert.Equal(plain.Run(merges), log.Rounds.Select(round => (round.Applied, round.TotalDistance)));
        Assert.Equal(plain.Result, result.Partition);
        return result.Rounds;
    }

    /// <summary>
    /// Starts each round afresh from the membership, as after a crash, and checks a replica against it.
    /// </summary>
    private sealed class ForgetfulHost(int ranges) : ISearchHost
    {
        public void Run(MedianSearch search, Action<RoundReport> onRound, CancellationToken cancellation)
        {
            SearchProblem problem = search.Problem;
            var replica = new Communities(problem.Vertices, search.Snapshot.Membership);
            while (!search.IsFinished)
            {
                search.Restore(search.Round, search.Snapshot.Membership, converged: false);
                Assert.Equal(search.Snapshot.Checksum, replica.Checksum);
                Proposal[][] found = [.. problem.Split(ranges).Select(range =>
                    problem.ProposerFor(range).Propose(replica, new Parallelism(3, cancellation)))];
                replica.Apply(search.EndRound(RangeProposer.Concatenate(found), default).Moves);
            }
        }
    }
}
