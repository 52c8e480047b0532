namespace ConsensusCluster.Core.Tests;

public class KirkleyNewmanTests
{
    [Fact]
    public void AnswersWithTheCentreOfTheLargerMode()
    {
        var random = new Random(1);
        Partition larger = Planted.Blocks(300, 30), smaller = Planted.Labelled(300, vertex => vertex % 10);
        var ensemble = new Ensemble([
            smaller, .. Planted.NoisyCopies(smaller, 5, 0.05, random),
            larger, .. Planted.NoisyCopies(larger, 9, 0.05, random)]);
        BaselineResult result = Baseline.Run(BaselineMethod.KirkleyNewman, ensemble, new BaselineOptions());
        Assert.Equal((larger, 6), (result.Partition, result.ChosenInput));
        Assert.Contains("2 representatives, of 10, 6 inputs", result.Note, StringComparison.Ordinal);
    }

    [Fact]
    public void AModeCostsItsLabelsAndThePenaltyButNoTable()
    {
        (_, double length) = KirkleyNewman.FindModes(new Ensemble([Planted.Blocks(300, 30)]), new Parallelism(1));
        Assert.Equal((300 * Math.Log(10)) + 1, length, 1e-9);
    }

    [Fact]
    public void NoAdditionRemovalOrExchangeShortensTheDescription() => Instances.Check(30, 200, (instance, random) =>
    {
        // Each input has a number of communities of its own, so that each table has one shorter side.
        Partition[] centres = [.. Enumerable.Range(0, 3).Select(_ => Planted.Arbitrary(instance.VertexCount, random))];
        Partition[] inputs = [.. instance.Inputs
            .Select(_ => Planted.Noisy(centres[random.Next(3)], 0.1, random))
            .DistinctBy(input => input.CommunityCount)];
        (int[] modes, double length) = KirkleyNewman.FindModes(new Ensemble(inputs), new Parallelism(2));

        IEnumerable<int[]> nearby =
            from dropped in modes.Append(-1)
            from added in Enumerable.Range(-1, inputs.Length + 1)
            select modes.Where(mode => mode != dropped).Append(added).Where(mode => mode >= 0).Distinct().ToArray();
        Assert.Equal(Length(inputs, modes), length, 1e-6);
        Assert.Equal(nearby.Where(set => set.Length > 0).Min(set => Length(inputs, set)), length, 1e-6);
    });

    [Theory]
    [InlineData(new[] { 10, 10, 10 }, new[] { 10, 10, 10 }, 2211)]
    [InlineData(new[] { 20, 10 }, new[] { 15, 15 }, 11)]
    [InlineData(new[] { 3, 2 }, new[] { 1, 1, 1, 1, 1 }, 10)]
    [InlineData(new[] { 9 }, new[] { 4, 3, 2 }, 1)]
    public void TheEstimateIsNearTheTrueNumberOfTables(int[] rows, int[] columns, int count) =>
        Assert.Equal(Math.Log(count), ContingencyTables.LogCount(rows, columns), 0.1);

    private static double Length(Partition[] inputs, int[] modes)
    {
        double Cost(int mode, int input)
        {
            Partition a = inputs[mode], b = inputs[input];
            (Partition rows, Partition columns) = a.CommunityCount < b.CommunityCount ? (a, b) : (b, a);
            return mode == input
                ? 0
                : ContingencyTables.LogCount(rows.Sizes, columns.Sizes) + Information(a, b) - Information(a, a);
        }

        int[] modeOf = [.. inputs.Select((_, input) => modes.MinBy(mode => Cost(mode, input)))];
        return modes.Sum(mode => Information(inputs[mode], inputs[mode]) + inputs.Length)
            + modeOf.Select((mode, input) => Cost(mode, input)).Sum()
            + Information(modeOf);
    }

    private static double Information(Partition a, Partition b) =>
        Information([.. Enumerable.Range(0, a.VertexCount).Select(vertex => (a[vertex] * b.VertexCount) + b[vertex])]);

    private static double Information(int[] labels) =>
        labels.CountBy(label => label).Sum(size => size.Value * Math.Log((double)labels.Length / size.Value));
}
