namespace ConsensusCluster.Core.Tests;

public sealed class TrustTests
{
    [Theory]
    [InlineData(null, 100)]
    [InlineData(1, 10)]
    [InlineData(2, 10)]
    [InlineData(17, 10)]
    [InlineData(300, 3)]
    public void TheBoundEqualsItsDefinitionWhateverPartitionOrdersTheWork(int? inputs, int seeds) => Instance.ForSeeds(seeds, random =>
    {
        var instance = Instance.Make(random, maxVertices: 200, inputs);
        long expected = instance.Pairs.Select(pair => instance.Joining(pair.U, pair.V)).Sum(joining => (long)Math.Min(joining, instance.Inputs.Length - joining));
        Assert.Equal(expected, LowerBound.Of(instance.Ensemble(), Partition.FromLabels(instance.Inputs[0])));
        Assert.Equal(expected, LowerBound.Of(instance.Ensemble(), RandomPartition(instance, random, 9)));
    });

    [Fact]
    public void ConfidenceStabilityAndDistancesEqualTheirDefinitions() => Instance.ForSeeds(100, random =>
    {
        var instance = Instance.Make(random);
        Partition partition = RandomPartition(instance, random, instance.VertexCount);
        var assessment = new Assessment(instance.Ensemble(), partition);

        double Confidence(int vertex) => partition.Sizes[partition[vertex]] == 1
            ? instance.Inputs.Average(input => input.Count(label => label == input[vertex]) == 1 ? 1.0 : 0.0)
            : MeanShare(instance, partition, vertex, partition[vertex]);
        Assert.All(instance.Vertices, vertex => Assert.Equal(Confidence(vertex), assessment.Confidence(vertex), 1e-12));
        Assert.All(instance.Vertices.GroupBy(vertex => partition[vertex]), members => Assert.Equal(members.Average(Confidence), assessment.Stability[members.Key], 1e-12));
        Assert.Equal(instance.Inputs.Select(input => (instance with { Inputs = [input] }).TotalDistance(partition)), assessment.InputDistances.ToArray());
        Assert.Equal(instance.TotalDistance(partition), assessment.TotalDistance);
        Assert.Equal(instance.TotalDistance(partition), instance.Ensemble().TotalDistance(partition));
    });

    [Fact]
    public void TheRunnerUpIsTheBestOfTheCommunitiesThatHoldMostOfEachLabel() => Instance.ForSeeds(100, random =>
    {
        var instance = Instance.Make(random);
        Partition partition = RandomPartition(instance, random, 12);
        var assessment = new Assessment(instance.Ensemble(), partition);
        Assert.All(instance.Vertices, vertex => Assert.Equal(
            instance.Inputs
                .SelectMany(input => instance.Vertices.Where(other => input[other] == input[vertex]).CountBy(other => partition[other])
                    .OrderByDescending(held => held.Value).ThenBy(held => held.Key).Take(4).Select(held => held.Key))
                .Where(community => community != partition[vertex])
                .OrderByDescending(community => Math.Round(MeanShare(instance, partition, vertex, community), 12)).ThenBy(community => community)
                .FirstOrDefault(-1),
            assessment.RunnerUp(vertex)));
    });

    [Fact]
    public void AnInputThatBeatsAPartitionIsFound() => Instance.ForSeeds(100, random =>
    {
        var instance = Instance.Make(random);
        Partition consensus = Consensus.Find(instance.Graph(), instance.Ensemble()).Partition;
        long best = instance.Inputs.Min(instance.TotalDistance);
        var found = BetterInput.Find(instance.Ensemble(), new Assessment(instance.Ensemble(), consensus), default);

        Assert.Equal(best < instance.TotalDistance(consensus) ? best : null, found?.TotalDistance);
        Assert.True(found is null || instance.TotalDistance(instance.Inputs[found.Input]) == best);
    });

    private static Partition RandomPartition(Instance instance, Random random, int labels) =>
        Partition.FromLabels([.. instance.Vertices.Select(_ => random.Next(labels))]);

    private static double MeanShare(Instance instance, Partition partition, int vertex, int community) => instance.Vertices
        .Where(other => other != vertex && partition[other] == community)
        .Average(other => instance.Joining(vertex, other)) / instance.Inputs.Length;
}
