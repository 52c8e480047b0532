using ConsensusCluster.Core;

// Two triangles joined by an edge, and three opinions about where the middle vertices belong.
var graph = Graph.FromEdges(6, [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)]);
var ensemble = new Ensemble(
[
    Partition.FromLabels([0, 0, 0, 1, 1, 1]),
    Partition.FromLabels([0, 0, 1, 1, 1, 1]),
    Partition.FromLabels([0, 0, 0, 0, 1, 1]),
]);

using var timeLimit = new CancellationTokenSource(TimeSpan.FromMinutes(1));
ConsensusResult result = Consensus.Find(graph, ensemble, new ConsensusOptions(), new RoundPrinter(), timeLimit.Token);

Console.WriteLine($"{string.Join(' ', result.Partition.Labels.ToArray())}, total distance {result.TotalDistance}");

// Progress<T> would do too, but without a UI thread it may deliver the rounds late and out of order.
internal sealed class RoundPrinter : IProgress<RoundReport>
{
    public void Report(RoundReport value) => Console.Error.WriteLine($"round {value.Round}: total distance {value.TotalDistance}");
}
