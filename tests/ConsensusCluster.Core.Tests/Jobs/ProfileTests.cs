namespace ConsensusCluster.Core.Tests;

public class ProfileTests
{
    [Fact]
    public void MediansAndCountsAreThoseOfSortingAndCounting()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            (int count, int distinct) = (random.Next(1, 120), seed % 2 == 0 ? 3 : 1000);
            int[] Draw(int length, int below) => [.. Enumerable.Range(0, length).Select(_ => random.Next(below))];
            var points = new PointSet(Array.ConvertAll(Draw(2 * count, distinct), value => value - 1f), ["a", "b"]);
            Partition partition = Partition.FromLabels(Draw(count, 5));
            int[] samples = Draw(count, 2);

            var profiles = ClusterProfiles.Of(points, partition, new Annotation(samples, ["s", "t"]), new(2));

            foreach (IGrouping<int, int> members in Enumerable.Range(0, count).GroupBy(point => partition[point]))
            {
                float[] sorted = [.. members.Select(point => points[point][1]).Order()];
                Assert.Equal(
                    (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2.0,
                    profiles.Medians[1][members.Key]);
                Assert.Equal(members.Count(point => samples[point] == 1), profiles.Counts[1][members.Key]);
            }
        }
    }

    [Fact]
    public void AFeatureMayHaveTheNameOfAnotherColumn()
    {
        float[] values = [4];
        var profiles = ClusterProfiles.Of(new PointSet(values, ["size"]), Partition.FromLabels([0]), null, new(1));

        ResultTable table = profiles.ToTable([new WholeColumn("size", (int[])[1])]);

        Assert.Equal(["size", "size_"], table.Columns.Select(column => column.Name));
    }
}
