namespace ConsensusCluster.Core.Tests;

public sealed class KernelTests
{
    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 300)]
    [InlineData(17, 300)]
    [InlineData(300, 300)]
    [InlineData(1, 140_000)]
    [InlineData(2, 140_000)]
    [InlineData(17, 140_000)]
    public void VectorAndScalarAgreementEqualTheDefinition(int inputs, int n)
    {
        // Every third input pairs the vertices up, so at the larger size its labels pass 16 bits.
        var random = new Random(inputs);
        int[] Labels(int input) => [.. Enumerable.Range(0, n).Select(v => input % 3 == 0 ? v / 2 : random.Next(input % 3 == 1 ? 3 : n))];
        var instance = new Instance(n, [], [.. Enumerable.Range(0, inputs).Select(Labels)]);
        SignatureIndex index = instance.Ensemble().Signatures;
        Assert.Equal(n / 2 <= ushort.MaxValue, index.Table.IsNarrow);

        for (int trial = 0; trial < 3000; trial++)
        {
            // The last partner's labels are equal in their low 16 bits.
            int u = random.Next(n), v = (trial % 3) switch { 0 => u ^ 1, 1 => random.Next(n), _ => (u + 2 * 65_536) % n };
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
        int[] pairs = [.. Enumerable.Range(0, N).Select(v => v / 2)], shifted = [.. Enumerable.Range(0, N).Select(v => (v + 1) / 2)];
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

    [Fact]
    public void ListsAndTablesGiveThePairByPairSumAsVerticesMove() => Instance.ForSeeds(40, random =>
    {
        var instance = Instance.Make(random, maxVertices: 400);
        SignatureIndex index = instance.Ensemble().Signatures;
        int n = instance.VertexCount;
        var state = new Communities(new WeightedVertices(index.Table, index.OfVertex, [.. Enumerable.Repeat(1, n)]), Sequence.UpTo(n));
        var probe = new SignatureProbe(index.Table);
        for (int step = 0; step < 1500; step++)
        {
            // The targets narrow and widen in turn, so communities grow into tables and empty again.
            int targets = Math.Min(n, step / 500 == 1 ? n : 9), vertex = random.Next(n), community = random.Next(targets);
            state.Apply(new Move(random.Next(n), random.Next(targets)));
            probe.Aim(index.OfVertex[vertex]);
            int[] members = [.. instance.Vertices.Where(member => state.Membership[member] == community)];
            Assert.Equal(members.Length, state.Size(community));
            Assert.Equal(members.Sum(member => member == vertex ? probe.TwinPair.Agreed : instance.Joining(vertex, member)), state.PairsWith(probe, community).Agreed);
        }
    });

    [Fact]
    public void AProposalsGainIsTheFallInTotalDistance() => Instance.ForSeeds(60, random =>
    {
        var instance = Instance.Make(random, maxVertices: 30);
        SignatureIndex index = instance.Ensemble().Signatures;
        int n = instance.VertexCount;
        int[] labels = [.. instance.Vertices.Select(_ => random.Next(Math.Min(n, 5)))];
        var state = new Communities(new WeightedVertices(index.Table, index.OfVertex, [.. Enumerable.Repeat(1, n)]), labels);
        var proposer = new EdgeMoveProposer(new VertexRange(0, n), Objective.For(0.5m, instance.Inputs.Length), instance.Graph().BothDirections(default));
        foreach (Proposal proposal in proposer.Propose(state, default))
        {
            int[] after = [.. labels];
            after[proposal.Vertex] = proposal.Target;
            Assert.Equal(instance.TotalDistance(labels) - instance.TotalDistance(after), proposal.Gain);
        }
    });
}
