namespace ConsensusCluster.Core.Tests;

/// <summary>Steps that take another path on several threads, each against its plain path.</summary>
public sealed class SharedStepTests
{
    private static readonly Parallelism One = new(1), Three = new(3);

    [Fact]
    public void BatchesAcceptTheMovesThatValidatingInTurnDoes() => Instances.Check(60, 500, (instance, random) =>
    {
        var objective = Objective.For(random.GetItems([0.2m, 0.5m, 0.7m], 1)[0], instance.Inputs.Length);
        SignatureIndex index = instance.Ensemble().Signatures;
        int n = instance.VertexCount, targets = Math.Min(n, random.GetItems([3, 40, n], 1)[0]);
        int[] weights = [.. instance.Vertices.Select(_ => random.GetItems([1, 1, 1, 5], 1)[0])];
        var vertices = new WeightedVertices(index.Table, index.OfVertex, weights);
        SearchProblem problem = random.Next(2) == 0
            ? new LabelProblem(vertices, objective)
            : new EdgeProblem(vertices, objective, instance.Graph().BothDirections(One));
        Communities plain = new(vertices, Sequence.UpTo(n)), batched = new(vertices, Sequence.UpTo(n), Three);
        var inTurn = new MoveValidator(problem, plain, One);
        var atOnce = new MoveValidator(problem, batched, Three, batchSize: random.Next(50, 500));
        RangeProposer proposer = problem.ProposerFor(new VertexRange(0, n));
        for (int round = 0; round < 6; round++)
        {
            // Real proposals mostly hold. Random ones mostly fail, which makes long chains of rejections.
            Proposal[] real = proposer.Propose(batched, Three);
            Assert.Equal(problem.ProposerFor(new VertexRange(0, n)).Propose(plain, One), real);
            Proposal[] proposals = round % 3 != 1
                ? ProposalOrder.Sort(real, n, One)
                : [.. instance.Vertices.Select(vertex => new Proposal(vertex, random.Next(targets), 1))];

            var (expected, found) = (inTurn.Validate(proposals, null), atOnce.Validate(proposals, null));

            Assert.Equal(expected.Moves, found.Moves);
            Assert.Equal(expected.Change, found.Change);
            Assert.Equal((plain.Checksum, plain.Count), (batched.Checksum, batched.Count));
            Assert.Equal(plain.PairsWithin(One), batched.PairsWithin(Three));
        }
    });

    [Theory]
    [InlineData(1)]
    [InlineData(200)]
    [InlineData(256)]
    [InlineData(300_001)]
    public void ThreadsSortIntoTheSameBuckets(int keyCount)
    {
        var random = new Random(keyCount);
        int[] keys = [.. Enumerable.Range(0, 70_000).Select(_ => random.Next(1 + random.Next(keyCount)))];
        keys[5] = keyCount - 1;

        Buckets found = Buckets.Of(keys, keyCount, Three);

        Assert.True(found.InOrder.SequenceEqual([.. Sequence.UpTo(keys.Length).OrderBy(item => keys[item])]));
        int[] keyOfItem = new int[keys.Length];
        found.ForEachKey(Three, () => 0, (key, _) => Array.ForEach([.. found[key]], item => keyOfItem[item] += key));
        Assert.True(keyOfItem.AsSpan().SequenceEqual(keys));
    }

    [Fact]
    public void ProposalsComeByGainAndThenByVertex()
    {
        var random = new Random(1);
        Proposal[] proposals =
            [.. Enumerable.Range(0, 70_000).Select(v => new Proposal(v, 0, 1 + (random.NextInt64() >> (v % 64))))];

        Assert.True(ProposalOrder.Sort(proposals, proposals.Length, Three).AsSpan()
            .SequenceEqual([.. proposals.OrderByDescending(proposal => proposal.Gain)]));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void ALargeNoisyJobIsTheSameOnOneThreadAndOnSeveral(int labels)
    {
        const int N = 50_000;
        var random = new Random(labels);
        int Noisy(int vertex) => random.Next(4) == 0 ? random.Next(labels) : vertex * labels / N;
        Partition[] inputs =
            [.. Enumerable.Range(0, 7).Select(_ => Partition.FromLabels([.. Enumerable.Range(0, N).Select(Noisy)]))];
        Graph graph = Graph.FromEdges(N, Enumerable.Range(0, 3 * N).Select(i => (i / 3, (i / 3 + random.Next(9)) % N)));

        Assert.True(Solve(1).SequenceEqual(Solve(3)));

        int[] Solve(int threads)
        {
            var ensemble = new Ensemble(inputs, threads);
            Partition median = Consensus.Find(graph, ensemble, new() { Threads = threads }).Partition;
            (Partition absorbed, _) =
                SmallCommunities.Absorb(new LocalEdgeStore(graph), ensemble, median, 20, new Parallelism(threads));
            int[] runnersUp = new Assessment(ensemble, absorbed, threads).AllRunnersUp();
            return [.. ensemble.Signatures.OfVertex, .. median.Labels, .. absorbed.Labels, .. runnersUp];
        }
    }
}
