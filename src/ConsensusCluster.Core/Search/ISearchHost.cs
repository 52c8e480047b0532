namespace ConsensusCluster.Core;

/// <summary>Where the rounds of a search run. Every host gives the same result.</summary>
internal interface ISearchHost
{
    /// <summary>
    /// Runs rounds until the search is finished, and reports each, in order, before the next one is validated.
    /// </summary>
    void Run(MedianSearch search, Action<RoundReport> onRound, CancellationToken cancellation);
}

/// <summary>Runs the rounds on the calling process's threads, with all vertices as one range.</summary>
internal sealed class InProcessHost(int threads) : ISearchHost
{
    public void Run(MedianSearch search, Action<RoundReport> onRound, CancellationToken cancellation)
    {
        SearchProblem problem = search.Problem;
        RangeProposer proposer = problem.ProposerFor(new VertexRange(0, problem.Vertices.Count));
        var parallelism = new Parallelism(threads, cancellation);
        while (!search.IsFinished)
        {
            cancellation.ThrowIfCancellationRequested();
            onRound(search.EndRound(proposer.Propose(search.Snapshot, parallelism), parallelism).Report);
        }
    }
}
