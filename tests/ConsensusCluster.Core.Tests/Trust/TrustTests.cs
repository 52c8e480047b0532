namespace ConsensusCluster.Core.Tests;

public sealed class TrustTests
{
    [Theory]
    [InlineData(null, 100)]
    [InlineData(1, 10)]
    [InlineData(2, 10)]
    [InlineData(17, 10)]
    [InlineData(300, 5)]
    public void TheBoundEqualsItsDefinitionWhateverPartitionOrdersTheWork(int? inputs, int cases) =>
        Instances.Check(cases, 200, (instance, random) =>
        {
            long expected = BoundByDefinition(instance);
            Assert.Equal(expected, LowerBound.Of(instance.Ensemble(), Partition.FromLabels(instance.Inputs[0])));
            Assert.Equal(expected, LowerBound.Of(instance.Ensemble(), RandomPartition(instance, random, 9)));
        }, inputs);

    [Fact]
    public void TheBoundWithinABudgetIsValidAndGrowsExactWithIt()
    {
        int fromBlocks = 0;
        Instances.Check(60, 300, (instance, _) =>
        {
            Ensemble ensemble = instance.Ensemble();
            var cells = new PartitionCells(ensemble, Partition.FromLabels(instance.Inputs[0]));
            (long Bound, bool IsExact) Within(double budget) => new BlockBound(ensemble, cells, budget, default).Find();
            long exact = BoundByDefinition(instance);
            Assert.Equal((exact, true), Within(1e9));
            for (double budget = 1; budget < 1e8; budget *= 4)
            {
                (long bound, bool isExact) = Within(budget);
                Assert.InRange(bound, isExact ? exact : 0, exact);
                fromBlocks += !isExact && bound > Within(1).Bound ? 1 : 0;
            }
        }, inputCount: 21);
        Assert.True(fromBlocks >= 20, $"Only {fromBlocks} budgets reached the blocks.");
    }

    [Fact]
    public void ConfidenceStabilityAndDistancesEqualTheirDefinitions() => Instances.Check(150, 60, (instance, random) =>
    {
        Partition partition = RandomPartition(instance, random, random.Next(1, instance.VertexCount + 1));
        var assessment = new Assessment(instance.Ensemble(), partition);

        double Confidence(int vertex) => partition.Sizes[partition[vertex]] == 1
            ? Mean(instance.Inputs.Where(input => input[vertex] >= 0)
                .Select(input => input.Count(label => label == input[vertex]) == 1 ? 1.0 : 0.0))
            : Share(instance, partition, vertex, partition[vertex]);
        Assert.All(instance.Vertices, vertex => Assert.Equal(Confidence(vertex), assessment.Confidence(vertex), 1e-12));
        Assert.All(instance.Vertices.GroupBy(vertex => partition[vertex]), members => Assert.Equal(
            Mean(members.Select(Confidence).Where(double.IsFinite)), assessment.Stability[members.Key], 1e-12));
        Assert.Equal(
            instance.Inputs.Select(input => (instance with { Inputs = [input] }).TotalDistance(partition)),
            assessment.InputDistances.ToArray());
        Assert.Equal(instance.TotalDistance(partition), assessment.TotalDistance);
        Assert.Equal(instance.TotalDistance(partition), instance.Ensemble().TotalDistance(partition));
    });

    [Fact]
    public void TheRunnerUpIsTheBestOfEachLabelsFullestCommunities() => Instances.Check(150, 150, (instance, random) =>
    {
        Partition partition = random.Next(2) == 0
            ? RandomPartition(instance, random, random.GetItems([3, 12], 1)[0])
            : Partition.FromLabels(instance.Inputs[0]);
        var assessment = new Assessment(instance.Ensemble(), partition);
        IEnumerable<int> Fullest(int[] input, int vertex) => instance.Vertices
            .Where(other => input[vertex] >= 0 && input[other] == input[vertex]).CountBy(other => partition[other])
            .OrderByDescending(held => held.Value).ThenBy(held => held.Key).Take(4).Select(held => held.Key);

        Assert.All(instance.Vertices, vertex => Assert.Equal(
            instance.Inputs.SelectMany(input => Fullest(input, vertex)).Distinct()
                .Where(community => community != partition[vertex])
                .OrderByDescending(community => Share(instance, partition, vertex, community))
                .ThenBy(community => community)
                .FirstOrDefault(-1),
            assessment.RunnerUp(vertex)));
    });

    [Fact]
    public void AnInputThatBeatsAPartitionIsFound() => Instances.Check(100, 60, (instance, _) =>
    {
        Partition consensus = Consensus.Find(instance.Graph(), instance.Ensemble()).Partition;
        long[] distances = [.. instance.Inputs.Select(input => instance.TotalDistance(Partition.FromLabels(input)))];
        var found = BetterInput.Find(instance.Ensemble(), new Assessment(instance.Ensemble(), consensus), default);

        Assert.Equal(
            distances.Min() < instance.TotalDistance(consensus) ? distances.Min() : null, found?.TotalDistance);
        Assert.True(found is null || distances[found.Input] == distances.Min());
    });

    [Fact]
    public void BothWaysOfScoringTheInputsGiveTheirDistances() => Instances.Check(100, 90, (instance, random) =>
    {
        Ensemble ensemble = instance.Ensemble();
        int[] columns = Sequence.UpTo(instance.Inputs.Length);
        random.Shuffle(columns);
        columns = random.Next(2) == 0 ? columns : columns[..random.Next(1, columns.Length + 1)];
        PairCounts[] scores = ContingencyScores.Of(ensemble.Signatures, columns, default);

        Assert.Equal(scores, InputScores.BySignaturePairs(ensemble.Signatures, columns, default));
        Assert.Equal(
            columns.Select(
                column => instance.TotalDistance(ensemble.Partitions[ensemble.Signatures.InputOfColumn[column]])),
            scores.Select(ensemble.TotalDistance));
    });

    private static long BoundByDefinition(Instance instance) =>
        instance.Pairs.Sum(pair => (long)Math.Min(instance.Joining(pair.U, pair.V), instance.Parting(pair.U, pair.V)));

    private static Partition RandomPartition(Instance instance, Random random, int labels) =>
        Partition.FromLabels([.. instance.Vertices.Select(_ => random.Next(labels))]);

    private static double Mean(IEnumerable<double> values) => values.DefaultIfEmpty(double.NaN).Average();

    private static double Share(Instance instance, Partition partition, int vertex, int community)
    {
        int[] others = [.. instance.Vertices.Where(other => other != vertex && partition[other] == community)];
        double joining = others.Sum(other => instance.Joining(vertex, other));
        return joining / others.Sum(other => instance.Judging(vertex, other));
    }
}
