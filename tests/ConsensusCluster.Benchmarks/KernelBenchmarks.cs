using BenchmarkDotNet.Attributes;
using ConsensusCluster.Core;

namespace ConsensusCluster.Benchmarks;

/// <summary>
/// The steps of the search on one thread, beside their floor: one pass over the edges that looks each end up.
/// </summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private static readonly Parallelism OneThread = new(1);

    private Case input = null!;
    private Ensemble ensemble = null!;
    private SearchProblem problem = null!;
    private Communities singletons = null!;
    private Partition consensus = null!;

    [Params("planted", "own-signatures")]
    public string Shape { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        input = Shapes.Make(Shape, 200_000);
        ensemble = IndexSignatures();
        problem = (SearchProblem)FoldTwins();
        singletons = new Communities(problem.Vertices, Sequence.UpTo(problem.Vertices.Count));
        consensus = WholeSearch().Partition;
    }

    [Benchmark(Baseline = true)]
    public long OnePassOverEdges()
    {
        long sum = 0;
        ReadOnlySpan<int> labels = consensus.Labels;
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            foreach (int neighbour in input.Graph.EarlierNeighbours(vertex))
            {
                sum += labels[neighbour];
            }
        }

        return sum;
    }

    [Benchmark]
    public Ensemble IndexSignatures() => new(input.Partitions, threads: 1);

    [Benchmark]
    public object FoldTwins() => EdgeProblem.Of(TwinFolding.Fold(
        input.Graph, ensemble.Signatures, Objective.For(0.5m, input.Partitions.Length), OneThread));

    [Benchmark]
    public int ProposeFirstRound() =>
        problem.ProposerFor(new VertexRange(0, problem.Vertices.Count)).Propose(singletons, OneThread).Length;

    [Benchmark]
    public ConsensusResult WholeSearch() => Consensus.Find(input.Graph, ensemble, new ConsensusOptions { Threads = 1 });

    [Benchmark]
    public int Assess() => new Assessment(ensemble, consensus, threads: 1).RunnerUp(0);
}
