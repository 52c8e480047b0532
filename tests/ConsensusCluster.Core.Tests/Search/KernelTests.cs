namespace ConsensusCluster.Core.Tests;

public sealed class KernelTests
{
    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 300)]
    [InlineData(17, 300)]
    [InlineData(300, 300)]
    [InlineData(17, 2000)]
    [InlineData(1, 140_000)]
    [InlineData(2, 140_000)]
    [InlineData(17, 140_000)]
    public void VectorAndScalarAgreementEqualTheDefinition(int inputs, int n)
    {
        // Every third input pairs the vertices up, so at the larger size its labels pass 16 bits.
        var random = new Random(inputs);
        int[] Labels(int input) =>
            [.. Enumerable.Range(0, n).Select(v => input % 3 == 0 ? v / 2 : random.Next(input % 3 == 1 ? 3 : n))];
        var instance = new Instance(n, [], [.. Enumerable.Range(0, inputs).Select(Labels)]);
        SignatureIndex index = instance.Ensemble().Signatures;
        Assert.Equal(n / 2 < ushort.MaxValue, index.Table.IsNarrow);

        for (int trial = 0; trial < 3000; trial++)
        {
            // The last partner's labels are equal in their low 16 bits.
            int u = random.Next(n), v =
                (trial % 3) switch { 0 => u ^ 1, 1 => random.Next(n), _ => (u + 2 * 65_536) % n };
            if (u != v)
            {
                Assert.Equal(instance.Joining(u, v), index.Table.Agreement(index.OfVertex[u], index.OfVertex[v]));
                Assert.Equal(instance.Joining(u, v), index.Table.ScalarAgreement(index.OfVertex[u], index.OfVertex[v]));
            }
        }
    }

    [Fact]
    public void TheSearchAndTheBoundWorkPast65535Labels()
    {
        const int N = 140_000;
        int[] pairs = [.. Enumerable.Range(0, N).Select(v => v / 2)], shifted =
            [.. Enumerable.Range(0, N).Select(v => (v + 1) / 2)];
        Instance instance = HardShapes.Path(N, 1) with { Inputs = [pairs, shifted, pairs] };
        ConsensusResult result = Consensus.Find(instance.Graph(), instance.Ensemble());

        Assert.Equal(Partition.FromLabels(pairs), result.Partition);
        Assert.Equal(N - 1, result.TotalDistance);

        // Only the two pairs have a majority. The last vertex's labels equal the first's in their low 16 bits.
        SignatureIndex index = instance.Ensemble().Signatures;
        int[] sample = Sequence.Gather(index.OfVertex, [0, 1, 2, 3, 2 * 65_536]);
        var tile = new SignatureTile(index.Table, sample, index.Counts);
        Assert.Equal(2, tile.MajorityMargins(tile));
    }

    [Theory]
    [InlineData(null, 40)]
    [InlineData(70, 6)]
    public void ListsAndTablesGiveThePairByPairSumAsVerticesMove(int? inputs, int cases) =>
        Instances.Check(cases, 300, CheckPairsAsVerticesMove, inputs);

    [Fact]
    public void AProposalIsTheBestMoveAndGainsTheFallInTotalDistance() => Instances.Check(120, 30, (instance, random) =>
    {
        int n = instance.VertexCount;
        int[] labels = [.. instance.Vertices.Select(_ => random.Next(Math.Min(n, 5)))];
        var objective = Objective.For(0.5m, instance.Inputs.Length);
        var proposer = new EdgeMoveProposer(new VertexRange(0, n), objective, instance.Graph().BothDirections(default));
        long before = instance.TotalDistance(labels);
        Proposal MoveOf(int vertex, int target) =>
            new(vertex, target,
                before - instance.TotalDistance([.. labels[..vertex], target, .. labels[(vertex + 1)..]]));

        IEnumerable<Proposal> expected = instance.Vertices.SelectMany(vertex => instance.Neighbours(vertex)
            .Select(other => labels[other]).Distinct().Select(target => MoveOf(vertex, target))
            .Where(move => move.Gain > 0).OrderByDescending(move => move.Gain).ThenBy(move => move.Target).Take(1));
        Assert.Equal(expected, proposer.Propose(Unfolded(instance, labels), default));
    });

    [Fact]
    public void WhatEarlierRoundsLearntChangesNoProposal() => Instances.Check(40, 1500, (instance, random) =>
    {
        int n = instance.VertexCount;
        var objective = Objective.For(random.GetItems([0.3m, 0.5m, 0.7m], 1)[0], instance.Inputs.Length);
        AdjacencyRows rows = instance.Graph().BothDirections(default);
        Communities state = Unfolded(instance, [.. Partition.FromLabels(instance.Inputs[0]).Labels]);
        EdgeMoveProposer[] halves = [new(new(0, n / 2), objective, rows), new(new(n / 2, n), objective, rows)];
        EdgeMoveProposer[] onWorkers = [OnWorker(0, n / 2), OnWorker(n / 2, n)];
        for (int round = 0; round < 60; round++)
        {
            Proposal[] fresh = new EdgeMoveProposer(new VertexRange(0, n), objective, rows).Propose(state, default);
            Assert.Equal(fresh, halves.SelectMany(half => half.Propose(state, default)));
            Assert.Equal(fresh, onWorkers.SelectMany(half => half.Propose(state, default)));

            // A few moves at a time, good and bad, wear the leads down.
            int few = 1 + (n / (round % 2 == 0 ? 20 : 200));
            state.Apply([.. fresh.Take(few).Select(move => new Move(move.Vertex, move.Target))]);
            state.Apply([.. Enumerable.Range(0, n / 100).Select(_ => new Move(random.Next(n), random.Next(3)))]);
        }

        EdgeMoveProposer OnWorker(int start, int end)
        {
            var own = new RowCollector(weighted: false);
            for (int vertex = start; vertex < end; vertex++)
            {
                Array.ForEach(rows[vertex].ToArray(), neighbour => own.Add(vertex - start, neighbour));
            }

            return new(new(start, end), objective, RowSorter.Sort(end - start, [own], default), start);
        }
    });

    [Fact]
    public void NoSingleMoveIsLeftAtAnyAgreement() => Instances.Check(150, 40, (instance, random) =>
    {
        decimal share = random.GetItems([0.2m, 0.5m, 0.667m], 1)[0];
        ConsensusResult result = Consensus.Find(instance.Graph(), instance.Ensemble(), new() { Agreement = share });
        int[] labels = [.. result.Partition.Labels];

        Assert.Equal(instance.TotalDistance(labels), result.TotalDistance);
        Assert.All(instance.Vertices, vertex => Assert.All(
            instance.Neighbours(vertex), other =>
                Assert.True(instance.Gain(labels, vertex, labels[other], share) <= 0)));
    });

    [Fact]
    public void LabelsAreRankedBySizeAndThenByFirstVertex() => Instances.Check(60, 900, (instance, random) =>
    {
        int scale = random.GetItems([1, 100_000], 1)[0];
        int[] given = [.. instance.Inputs[0].Select((label, v) => scale * (scale > 1 && label >= 0 ? v / 2 : label))];
        IGrouping<int, int>[] communities = [.. instance.Vertices
            .GroupBy(vertex => given[vertex] < 0 ? ~vertex : given[vertex])
                .OrderByDescending(members => members.Count())];
        var partition = Partition.FromPartialLabels(given);

        Assert.Equal(communities.Select(members => members.Count()), partition.Sizes.ToArray());
        Assert.All(communities, (members, rank) => Assert.All(members, v => Assert.Equal(rank, partition[v])));
    }, inputCount: 1);

    private static Communities Unfolded(Instance instance, int[] labels)
    {
        SignatureIndex index = instance.Ensemble().Signatures;
        return new(new WeightedVertices(index.Table, index.OfVertex, [.. labels.Select(_ => 1)]), labels);
    }

    private static void CheckPairsAsVerticesMove(Instance instance, Random random)
    {
        int n = instance.VertexCount;
        Communities state = Unfolded(instance, Sequence.UpTo(n));
        var probe = new SignatureProbe(state.Vertices.Signatures);
        var tally = new LabelTally(state.Vertices.Signatures);
        int[] Members(int community) => [.. instance.Vertices.Where(member => state.Membership[member] == community)];
        PairCounts Pairs(int[] some, int[] others) => new(
            some.Sum(u => others.Sum(v => instance.Judging(u, v))), some.Sum(
                u => others.Sum(v => instance.Joining(u, v))));

        for (int step = 0; step < 1500; step++)
        {
            // The targets narrow and widen in turn, so communities grow into tables and empty again.
            int targets = Math.Min(n, step / 500 == 1 ? n : 7);
            state.Apply(new Move(random.Next(n), random.Next(targets)));
            int vertex = random.Next(n), community = random.Next(targets), home = state.Membership[vertex];
            if (home != community && step % 10 == 0)
            {
                int[] members = Members(community);
                probe.Aim(state.Vertices.SignatureOf[vertex]);
                state.Tally(home, tally);
                Assert.Equal(members.Length, state.Size(community));
                Assert.Equal(Pairs([vertex], members), state.PairsWith(probe, community));
                Assert.Equal(Pairs(Members(home), members), state.MergeChange(home, community));
                Assert.Equal(state.MergeChange(community, home), state.PairsWith(tally, community));
            }
        }

        long distance = instance.Ensemble().TotalDistance(state.PairsWithin());
        Assert.Equal(instance.TotalDistance([.. state.Membership]), distance);
    }
}
