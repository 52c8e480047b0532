namespace ConsensusCluster.Core.Tests;

/// <summary>Runs leave out the vertices without edges, and yet are the runs that they would be with them.</summary>
public class LoneVertexTests
{
    private static readonly string[] Specs =
    [
        "leiden", "louvain", "label-propagation", "leiden:cpm:resolution=0.05", "leiden:first-level",
        "leiden:sample=0.7", "louvain:sample=0.5",
    ];

    // The hashes are of the runs of version 1.0.0, which visits every vertex.
    [Theory]
    [InlineData(900, 2, 14315095258159665343UL)]
    [InlineData(20_000, 9, 1710568221404443184UL)]
    [InlineData(70_000, 40, 15648873986246996441UL)]
    public void RunsAreThoseOfTheRelease(int vertices, int spacing, ulong hash)
    {
        // The last third has no edges at all, and the rest one vertex in so many.
        var random = new SeededRandom(vertices);
        int linked = 2 * vertices / 3 / spacing;
        var graph = Graph.FromEdges(vertices, Enumerable.Range(0, 3 * linked)
            .Select(edge => (edge / 3 * spacing, ((edge / 3) + random.Next(30)) % linked * spacing)));
        var detector = new CommunityDetector(graph);

        ulong found = 0;
        foreach (NamedRun run in DetectionPlan.Parse(Specs, 1))
        {
            foreach (int label in detector.Detect(run.Run).ToPartialLabels())
            {
                found = BitHash.Scramble(found + (ulong)(label + 2));
            }
        }

        Assert.Equal(hash, found);
    }

    [Fact]
    public void TheyHaveNoRows()
    {
        var graph = DetectionGraph.Of(Graph.FromEdges(50_000, [(7, 40_000), (7, 9)]), renumber: true, default);

        Assert.Equal((3, 50_000), (graph.Rows.RowCount, graph.Places.Count));
    }
}
