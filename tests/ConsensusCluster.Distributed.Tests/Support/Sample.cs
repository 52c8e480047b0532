using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>A job, with the answer that every host must give.</summary>
internal sealed class Sample
{
    public Sample(int vertexCount, int seed = 1)
    {
        var data = new NoisyEnsemble(vertexCount, seed);
        Graph = Graph.FromEdges(vertexCount, data.Edges);
        Ensemble = new Ensemble(data.Labels.Select(labels => Partition.FromLabels(labels)));
    }

    public static Sample Small { get; } = new(600);

    /// <summary>Large enough that every kind of parcel takes several chunks.</summary>
    public static Sample Large { get; } = new(40_000);

    public Graph Graph { get; }

    public Ensemble Ensemble { get; }

    public static ClusterLog Silent { get; } = (_, _, _) => { };

    public MedianSearch NewSearch()
    {
        SearchProblem problem =
            EdgeProblem.Of(TwinFolding.Fold(Graph, Ensemble.Signatures, Objective.For(
                0.5m, Ensemble.Partitions.Count), new Parallelism(1)));
        return new MedianSearch(problem, Sequence.UpTo(problem.Vertices.Count), Ensemble.JoinedPairs);
    }

    /// <summary>A search that needs no edges, from singletons.</summary>
    public MedianSearch NewRefinement()
    {
        (WeightedVertices vertices, Objective objective) = NewSearch().Problem;
        return new MedianSearch(
            new LabelProblem(vertices, objective), Sequence.UpTo(vertices.Count), Ensemble.JoinedPairs);
    }

    /// <summary>The paper's moves and then the refinement, so searches both with edges and without.</summary>
    public ConsensusResult Solve(
        ISearchHost host, Action<RoundReport>? onRound = null, CancellationToken cancellation = default) =>
        new ConsensusJob(Ensemble, new ConsensusOptions { Refine = true }, host, onRound ?? (_ => { }), cancellation)
            .Run(new LocalEdgeStore(Graph));

    public ConsensusResult Solve(
        JobHost host, Action<RoundReport>? onRound = null, CancellationToken cancellation = default) =>
        new ConsensusJob(Ensemble, new ConsensusOptions { Refine = true }, host.Searches(1, ""), onRound
            ?? (_ => { }), cancellation)
            .Run(host.Hold(Graph, Ensemble.Partitions.Count, new Parallelism(1, cancellation)));

    public void AssertSolvedBy(ISearchHost host, Action<RoundReport>? onRound = null) =>
        AssertSolved(deadline => Solve(host, onRound, deadline));

    public void AssertSolvedBy(JobHost host, Action<RoundReport>? onRound = null) =>
        AssertSolved(deadline => Solve(host, onRound, deadline));

    private void AssertSolved(Func<CancellationToken, ConsensusResult> solve)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        ConsensusResult expected = Solve(new InProcessHost(1)), actual = solve(deadline.Token);
        Assert.Equal(expected.Partition, actual.Partition);
        Assert.Equal((expected.TotalDistance, expected.Rounds), (actual.TotalDistance, actual.Rounds));
    }
}
