namespace ConsensusCluster.Core.Tests;

public class SubclusteringTests
{
    // Four triangles in a ring, and a vertex without edges.
    private static readonly Graph Triangles = Graph.FromEdges(13, Enumerable.Range(0, 4).SelectMany(i => new[]
    {
        (3 * i, (3 * i) + 1), (3 * i, (3 * i) + 2), ((3 * i) + 1, (3 * i) + 2), ((3 * i) + 2, ((3 * i) + 3) % 12),
    }));

    private static readonly int[] Earlier = [0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2, -1];

    [Fact]
    public void TheRestKeepTheirNumbersAndThePartsGetNewOnes()
    {
        ResultTable table = Divide(["7", "2", "4"], "2").Table;

        Assert.Equal([7, 7, 7, 8, 8, 8, 9, 9, 9, 4, 4, 4, -1], Numbers(table));
        Assert.Equal("7 7 7 2,0 2,0 2,0 2,1 2,1 2,1 4 4 4 ", Labels(table));
        Assert.Equal(
            [.. Earlier.Select(code => code == 1 ? 1 : double.NaN)],
            ((RealColumn)table["confidence"]!).Values.ToArray());
    }

    [Fact]
    public void SeveralClustersAreDividedTogetherAndTextLabelsStay()
    {
        ConsensusOutcome outcome = Divide(["B cell", "T cell", "NK"], "T cell", "NK");

        Assert.Equal([0, 0, 0, 3, 3, 3, 4, 4, 4, 5, 5, 5, -1], Numbers(outcome.Table));
        Assert.StartsWith("B cell B cell B cell T cell-NK,0 ", Labels(outcome.Table));
        Assert.Equal(Partition.FromPartialLabels(Numbers(outcome.Table)), outcome.Answers[0].Partition);
    }

    [Fact]
    public void AResultToMatchNamesThePartsAndNeverJoinsThem()
    {
        var inputs = new JobInputs
        {
            Graph = Triangles,
            Within = new Annotation(Earlier, ["0", "1", "2"]),
            Clusters = ["1"],
            Match = new Annotation((int[])[0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2], ["x", "y", "z"]),
        };

        ResultTable table = Analysis.Run(inputs, new JobOptions()).Table;

        Assert.Equal(4, Numbers(table)[..12].Distinct().Count());
        Assert.Matches(@"^x x x y y y (y \(\d\) ){3}z z z $", Labels(table));
    }

    [Fact]
    public void WithPointsTheNeighboursAreFoundAgain()
    {
        // The given graph joins every point of the chosen cluster to outsiders alone.
        float[] values = [.. Enumerable.Range(0, 40).Select(point => (100f * (point / 10)) + (point % 10 * 0.1f))];
        var inputs = new JobInputs
        {
            Graph = Graph.FromEdges(40, Enumerable.Range(0, 20).Select(point => (point, point + 20))),
            Points = new PointSet(values, ["x"]),
            Within = new Annotation(Enumerable.Range(0, 40).Select(point => point / 20).ToArray(), ["a", "b"]),
            Clusters = ["b"],
        };
        var options = new JobOptions
        {
            Neighbours = new() { Neighbours = 10 },
            Run = new() { Runs = DetectionPlan.Parse(["leiden:resolution=0.2"]) },
        };

        ConsensusOutcome outcome = Analysis.Run(inputs, options);

        Assert.Equal([.. Enumerable.Range(0, 40).Select(point => point < 20 ? 0 : point / 10)], Numbers(outcome.Table));
        Assert.Equal([200.45, 300.45], outcome.Profiles!.Medians[0].Select(median => Math.Round(median, 2)));
    }

    [Fact]
    public void AnUnknownClusterIsRefusedWithThoseThatThereAre() => Assert.Contains(
        "'5' of --within, whose clusters are 0, 1, 2",
        Assert.Throws<ArgumentException>(() => Divide(["0", "1", "2"], "1", "5")).Message);

    private static ConsensusOutcome Divide(string[] levels, params string[] clusters) => Analysis.Run(
        new JobInputs { Graph = Triangles, Within = new Annotation(Earlier, levels), Clusters = clusters },
        new JobOptions());

    private static int[] Numbers(ResultTable table) => ((WholeColumn)table["cluster"]!).Values.ToArray();

    private static string Labels(ResultTable table)
    {
        var column = (TextColumn)table["label"]!;
        return string.Join(' ', column.Codes.ToArray().Select(code => code < 0 ? "" : column.Levels[code]));
    }
}
