using ConsensusCluster.Core;

// Two triangles joined by an edge, and three opinions about where the middle vertices belong.
var graph = Graph.FromEdges(6, [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)]);
NamedInput[] opinions =
[
    new("first", Partition.FromLabels([0, 0, 0, 1, 1, 1])),
    new("second", Partition.FromLabels([0, 0, 1, 1, 1, 1])),
    new("third", Partition.FromLabels([0, 0, 0, 0, 1, 1])),
];

using var timeLimit = new CancellationTokenSource(TimeSpan.FromMinutes(1));
GroupConsensus found =
    ConsensusPipeline.Run(graph, opinions, progress: new RoundPrinter(), cancellation: timeLimit.Token).Main;
Console.WriteLine($"{string.Join(' ', found.Partition.Labels.ToArray())}, total distance {found.TotalDistance}");

// Given a file of edges "U V" between vertices numbered from 0, this is `consensus run --graph FILE --min-size 5`.
if (args is [string file])
{
    (int U, int V)[] edges =
        [.. File.ReadLines(file).Select(line => line.Split()).Select(ends => (int.Parse(ends[0]), int.Parse(ends[1])))];
    var network = Graph.FromEdges(edges.Max(edge => Math.Max(edge.U, edge.V)) + 1, edges);
    Partition clusters = ConsensusPipeline.Run(network, [], new PipelineOptions { MinSize = 5 }).Main.Partition;
    File.WriteAllLines(
        "library-clusters.tsv",
        ["vertex\tcluster", .. clusters.Labels.ToArray().Select((cluster, vertex) => $"{vertex}\t{cluster}")]);
}

// Progress<T> would do too, but without a UI thread it may deliver the rounds late and out of order.
internal sealed class RoundPrinter : IProgress<PipelineEvent>
{
    public void Report(PipelineEvent value)
    {
        if (value is RoundFinished { Report: var round })
        {
            Console.Error.WriteLine($"round {round.Round}: total distance {round.TotalDistance}");
        }
    }
}
