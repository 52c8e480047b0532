using CsCheck;

namespace ConsensusCluster.Core.Tests;

public class ClusterMatchTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    [Fact]
    public void TheAssignmentIsAsGoodAsTryingEveryOne() => Gen.Select(Gen.Int[1, 6], Gen.Int[1, 6])
        .SelectMany((rows, columns) => Gen.Int[-4, 9].Array[columns].Array[rows])
        .Sample(
            weights =>
            {
                int[] best = Assignment.Best(
                    weights.Length,
                    weights[0].Length,
                    weights.SelectMany((line, row) => line.Select((w, at) => new Assignment.Candidate(row, at, w)))
                        .Where(candidate => candidate.Weight > 0));

                Assert.Distinct(best.Where(column => column >= 0));
                Assert.Equal(
                    BestByTrial(weights, 0, 0),
                    best.Select((column, row) => column < 0 ? 0 : weights[row][column]).Sum());
            },
            seed: Seed,
            iter: 2000);

    [Fact]
    public void AJaccardOverlapOverAHalfAlwaysKeepsTheNumber() =>
        Gen.Select(Gen.Int[-1, 4], Gen.Int[0, 4], Gen.Bool).Array[8, 40].Sample(
            vertices =>
            {
                int[] before = [0, .. vertices.Select(vertex => vertex.Item1)];
                var after = Partition.FromLabels([0, .. vertices.Select(v => v.Item3 ? v.Item1 + 1 : v.Item2)]);

                var match = ClusterMatch.Of(after, new Annotation(before, ["0", "1", "2", "3", "4"]));

                Assert.Distinct(match.Numbers);
                int[] shared = [.. Enumerable.Range(0, before.Length).Where(vertex => before[vertex] >= 0)];
                foreach (int vertex in shared)
                {
                    int both = shared.Count(other => before[other] == before[vertex] && after[other] == after[vertex]);
                    int either =
                        shared.Count(other => before[other] == before[vertex] || after[other] == after[vertex]);
                    Assert.True(2 * both <= either || match.Numbers[after[vertex]] == before[vertex]);
                }
            },
            seed: Seed,
            iter: 1000);

    [Fact]
    public void NewClustersTakeNumbersThatNobodyHadAndTheFindingSaysWhatChanged()
    {
        ClusterMatch match = Match("aaaaabbcccdeeff", "777777733352---", "9");

        Assert.Equal([7, 7, 7, 7, 7, 10, 10, 3, 3, 3, 5, 2, 2, 11, 11], match.NumberOfEachVertex());
        Assert.Null(match.LabelColumn("label"));
        Assert.Equal(
            "4 of 6 clusters matched an earlier one; appeared: 11; vanished: 9; split: 7 into 7 + 10",
            match.Finding.Text);
    }

    [Fact]
    public void TextComesAlongWithEveryPartOfASplit()
    {
        ClusterMatch match = Match("aaaabbcccccd", "TTTTTTBBBNN-");

        TextColumn labels = match.LabelColumn("label")!;
        Assert.Equal("TTTTTTBBBBB-", string.Concat(labels.Codes.ToArray().Select(c => c < 0 ? "-" : labels.Levels[c])));
        Assert.Equal([2, 2, 2, 2, 3, 3, 0, 0, 0, 0, 0, 4], match.NumberOfEachVertex());
        Assert.EndsWith("split: 'T' into 2 + 3; merged: 'B' + 'N' into 0", match.Finding.Text);
    }

    [Fact]
    public void AClusterThatOverlapsLittleIsNew()
    {
        ClusterMatch match = Match("aaaabbbbccccdddd", "0123012301230123");

        Assert.Equal([4, 5, 6, 7], match.Numbers);
        Assert.Equal(Severity.Warning, match.Finding.Severity);
    }

    [Fact]
    public void TheOrderOfTheLevelsDoesNotBreakATie()
    {
        var together = Partition.FromLabels([0, 0, 0, 0]);
        int[] codes = [0, 0, 1, 1], swapped = [1, 1, 0, 0];

        Assert.Equal(
            ClusterMatch.Of(together, new Annotation(codes, ["5", "8.0"])).Numbers,
            ClusterMatch.Of(together, new Annotation(swapped, ["8.0", "5"])).Numbers);
    }

    [Fact]
    public void AChainOfFiftyThousandClustersIsMatched()
    {
        const int Clusters = 50_000;
        int[] before = [.. Enumerable.Range(0, 3 * Clusters).Select(vertex => vertex / 3)];
        var after = Partition.FromLabels([.. Enumerable.Range(1, 3 * Clusters).Select(vertex => vertex / 3)]);

        int[] numbers = ClusterMatch
            .Of(after, new Annotation(before, [.. Enumerable.Range(0, Clusters).Select(level => $"{level}")]))
            .NumberOfEachVertex();

        Assert.Equal(2 * Clusters, numbers.Zip(before).Count(pair => pair.First == pair.Second));
    }

    [Fact]
    public void AnAnnotationOfOtherVerticesIsRefused() =>
        Assert.Contains("labels none of these", Assert.Throws<ArgumentException>(() => Match("ab", "--", "1")).Message);

    // A letter for each vertex; '-' is no label.
    private static ClusterMatch Match(string after, string before, string gone = "")
    {
        char[] levels = [.. (before + gone).Distinct().Where(letter => letter != '-')];
        return ClusterMatch.Of(
            Partition.FromLabels([.. after.Select(letter => (int)letter)]),
            new Annotation(
                before.Select(letter => Array.IndexOf(levels, letter)).ToArray(), [.. levels.Select(l => $"{l}")]));
    }

    private static int BestByTrial(int[][] weights, int row, int taken) => row == weights.Length
        ? 0
        : Enumerable.Range(0, weights[row].Length)
            .Where(column => (taken & (1 << column)) == 0)
            .Select(column => weights[row][column] + BestByTrial(weights, row + 1, taken | (1 << column)))
            .Append(BestByTrial(weights, row + 1, taken))
            .Max();
}
