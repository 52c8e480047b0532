namespace ConsensusCluster.Core.Tests;

public sealed class RefinementTests
{
    private static readonly ConsensusOptions Refine = new() { Refine = true };

    [Fact]
    public void ItBeatsOrTiesTheDefaultAndEachInputAndLeavesNoMove() => Instances.Check(200, 30, (instance, _) =>
    {
        ConsensusResult refined = Consensus.Find(instance.Graph(), instance.Ensemble(), Refine);
        ConsensusResult withoutGraph = Consensus.Find(null, instance.Ensemble());
        long bestInput = instance.Inputs.Min(input => instance.TotalDistance(Partition.FromLabels(input)));

        Assert.Equal(instance.TotalDistance(refined.Partition), refined.TotalDistance);
        Assert.Equal(instance.TotalDistance(withoutGraph.Partition), withoutGraph.TotalDistance);
        Assert.InRange(refined.TotalDistance, 0,
            Math.Min(bestInput, Consensus.Find(instance.Graph(), instance.Ensemble()).TotalDistance));
        Assert.Equal(0, withoutGraph.Partition.AbsentCount + refined.Partition.AbsentCount);
        Assert.InRange(withoutGraph.TotalDistance, 0, bestInput);

        int[] labels = refined.Partition.Labels.ToArray();
        for (int target = 0; target <= refined.Partition.CommunityCount; target++)
        {
            Assert.All(instance.Vertices, vertex => Assert.True(instance.Gain(labels, vertex, target) <= 0));
            Assert.All(Enumerable.Range(0, target), merged =>
                Assert.True(instance.Vertices.Where(vertex => labels[vertex] == merged).Sum(vertex =>
                    instance.Vertices.Where(other => labels[other] == target)
                        .Sum(other => instance.Joining(vertex, other) - instance.Parting(vertex, other))) <= 0));
        }
    });

    [Fact]
    public void ItNearlyAlwaysFindsTheExhaustiveOptimum()
    {
        const int Seeds = 200;
        int optimal = 0;
        Instances.Check(Seeds, 7, (instance, _) =>
        {
            long optimum = AllPartitions(instance.VertexCount).Min(instance.TotalDistance);
            ConsensusResult refined = Consensus.Find(instance.Graph(), instance.Ensemble(), Refine);
            Assert.InRange(optimum, LowerBound.Of(instance.Ensemble(), refined.Partition), refined.TotalDistance);
            optimal += refined.TotalDistance == optimum ? 1 : 0;
        });
        Assert.InRange(optimal, Seeds * 0.98, Seeds);
    }

    [Fact]
    public void WhatEarlierRoundsLearntChangesNoMove() => Instances.Check(40, 3000, (instance, random) =>
    {
        var objective = Objective.For(random.GetItems([0.3m, 0.5m, 0.7m], 1)[0], instance.Inputs.Length);
        var refiner = new Refiner(instance.Ensemble(), objective);
        MedianSearch search = refiner.StartFrom(Partition.FromLabels(instance.Inputs[0]), roundCap: null);
        var all = new VertexRange(0, search.Problem.Vertices.Count);
        Communities kept = search.Snapshot;
        var proposer = new LabelMoveProposer(all, objective);
        for (int round = 0; round < 30; round++)
        {
            Communities fresh = new(kept.Vertices, kept.Membership);
            Proposal[] proposals = proposer.Propose(kept, default);
            Assert.Equal(new LabelMoveProposer(all, objective).Propose(fresh, default), proposals);
            if (proposals.Length == 0)
            {
                Assert.Equal(Improve(fresh, objective, threads: 1), Improve(kept, objective, threads: 3));
            }

            // Pushing vertices into one community wears leads down, as well as the search's own moves.
            kept.Apply(
                [.. proposals.Where(move => move.Target >= 0).Select(move => new Move(move.Vertex, move.Target))]);
            int pushed = round % 5 == 4 ? all.Count / 20 : 0;
            kept.Apply([.. Enumerable.Range(0, pushed).Select(_ => new Move(random.Next(all.Count), 1))]);
        }
    });

    [Fact]
    public void GroupMovesGainAndIgnoreTheThreads() => Instances.Check(30, 3000, (instance, _) =>
    {
        var objective = Objective.For(0.5m, instance.Inputs.Length);
        var merged = Partition.FromLabels([.. instance.Inputs[0].Select(label => label % 2)]);
        Communities state = new Refiner(instance.Ensemble(), objective).StartFrom(merged, roundCap: null).Snapshot;
        for (bool moved = true; moved;)
        {
            Int128 before = objective.Worth(state.PairsWithin());
            Move[] serial = Improve(new Communities(state.Vertices, state.Membership), objective, threads: 1);
            Assert.Equal(serial, Improve(state, objective, threads: 4));
            moved = serial.Length > 0;
            Assert.Equal(moved ? 1 : 0, Int128.Sign(objective.Worth(state.PairsWithin()) - before));
        }
    }, inputCount: 9);

    [Fact]
    public void ItSplitsACommunityThatNoSingleMoveWouldLeave()
    {
        // Three inputs of five part the halves. One of them cuts each half again, so no signature is a whole half.
        int[] halves = [0, 0, 0, 0, 1, 1, 1, 1], whole = new int[8], frayed = [0, 0, 2, 2, 1, 1, 3, 3];
        var instance = new Instance(8, [], [halves, halves, frayed, whole, whole]);
        var refiner = new Refiner(instance.Ensemble(), Objective.For(0.5m, 5));
        MedianSearch search = refiner.StartFrom(Partition.FromLabels(whole), roundCap: null);

        Assert.Empty(
            new LabelMoveProposer(new VertexRange(0, 4), search.Problem.Objective).Propose(search.Snapshot, default));
        new InProcessHost(1).Run(search, _ => { }, default);
        Assert.Equal(Partition.FromLabels(halves), refiner.Unfold(search));
    }

    [Fact]
    public void SmallCommunitiesEndOnlyWhereTheyHaveNoNeighbour() => Instances.Check(200, 60, (instance, random) =>
    {
        var start = Partition.FromLabels(instance.Inputs[0]);
        int minSize = random.Next(1, 12);
        (Partition absorbed, Absorption counts) =
            SmallCommunities.Absorb(new LocalEdgeStore(instance.Graph()), instance.Ensemble(), start, minSize);
        Partition result = absorbed;
        bool IsSmall(Partition partition, int vertex) => partition.Sizes[partition[vertex]] < minSize;
        bool WasSeen(int vertex) => instance.Judging(vertex, vertex) > 0;

        Assert.All(instance.Vertices.Where(vertex => !WasSeen(vertex)), v => Assert.Equal(1, result.Sizes[result[v]]));
        Assert.All(
            instance.Edges.Where(edge => WasSeen(edge.U) && WasSeen(edge.V) && result[edge.U] != result[edge.V]),
            edge => Assert.False(IsSmall(result, edge.U) || IsSmall(result, edge.V)));
        Assert.All(instance.Pairs.Where(pair => start[pair.U] == start[pair.V]), pair =>
            Assert.Equal(result[pair.U], result[pair.V]));
        Assert.All(
            instance.Pairs.Where(
                pair => start[pair.U] != start[pair.V] && !IsSmall(start, pair.U) && !IsSmall(start, pair.V)),
            pair => Assert.NotEqual(result[pair.U], result[pair.V]));
        Assert.Equal(instance.Vertices.Count(vertex => IsSmall(result, vertex)), counts.StrandedVertices);
        Assert.Equal(instance.Vertices.GroupBy(vertex => result[vertex]).Sum(
            all => all.Count() - all.CountBy(vertex => start[vertex]).Max(part => part.Value)), counts.MovedVertices);
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ASmallCommunityJoinsTheNeighbourThatTheInputsPrefer(bool withGraph)
    {
        int[] apart = [0, 0, 0, 1, 1, 1, 2];
        var instance = new Instance(7, [(6, 0), (6, 1), (6, 3)], [apart, apart, [0, 0, 0, 1, 1, 1, 1]]);
        (Partition absorbed, Absorption counts) = SmallCommunities.Absorb(withGraph ? new LocalEdgeStore(
            instance.Graph()) : null, instance.Ensemble(), Partition.FromLabels(apart), 2);
        Assert.Equal((Partition.FromLabels(instance.Inputs[2]), new Absorption(1, 0)), (absorbed, counts));
    }

    private static Move[] Improve(Communities state, Objective objective, int threads) =>
        new GroupMover(state, objective, new Parallelism(threads)).Improve();

    private static IEnumerable<int[]> AllPartitions(int n) => n == 1
        ? [[0]]
        : AllPartitions(n - 1)
            .SelectMany(smaller => Enumerable.Range(0, smaller.Max() + 2).Select(label => (int[])[.. smaller, label]));
}
