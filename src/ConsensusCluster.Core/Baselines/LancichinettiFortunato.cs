namespace ConsensusCluster.Core;

/// <summary>
/// Lancichinetti and Fortunato (2012): weigh each pair of vertices by the share of partitions that join it, drop the
/// light pairs, detect communities in that graph several times, and repeat until all runs agree.
/// </summary>
internal static class LancichinettiFortunato
{
    private const double Threshold = 0.5;

    // A weighted edge as it is collected and sorted, first in one direction and then in both.
    private const int BytesForEachPair = 54;
    private const int Slice = 1024;

    public static BaselineResult Run(Ensemble ensemble, BaselineOptions options, Parallelism parallelism)
    {
        DetectionRun[] runs = options.Runs.Count > 0
            ? [.. options.Runs.OrderBy(run => run.Seed)]
            : [.. ensemble.Partitions.Select(_ => new DetectionRun(DetectionAlgorithm.Louvain, 0, Iterations: 1))];
        var seeds = new SeededRandom(options.Seed);
        for (int round = 0; ; round++)
        {
            if (ensemble.Partitions.All(ensemble.Partitions[0].Equals))
            {
                return new BaselineResult(ensemble.Partitions[0], round);
            }

            if (round >= options.MaxRounds)
            {
                string note = $"lf did not converge: its runs still differ after {round} rounds, "
                    + "and the result is the most central of them";
                Partition central = Baseline.BestInput(ensemble, parallelism).Partition;
                return new BaselineResult(central, round, Converged: false, note);
            }

            // Kept pairs seldom outnumber those of the average input by much.
            double needed = (double)BytesForEachPair * ensemble.JoinedPairs / ensemble.Partitions.Count;
            if (needed > options.MemoryLimit)
            {
                throw new InputTooLargeException("lf", ensemble.VertexCount, needed, options.MemoryLimit);
            }

            DetectionRun[] reseeded = Array.ConvertAll(runs, run => run with { Seed = seeds.NextLong() });
            Graph graph = ConsensusGraph(ensemble, parallelism);
            Partition[] found = new LocalDetectionHost(options.Threads)
                .Detect(graph, reseeded, (_, _) => { }, parallelism.Cancellation);
            ensemble = new Ensemble(found, options.Threads);
        }
    }

    /// <summary>The pairs at or over the threshold. A vertex that has none keeps its heaviest pairs.</summary>
    internal static Graph ConsensusGraph(Ensemble ensemble, Parallelism parallelism)
    {
        IReadOnlyList<Partition> inputs = ensemble.Partitions;
        Buckets[] members = [.. inputs.Select(input => new Buckets(input.Labels, input.CommunityCount))];
        int count = ensemble.VertexCount, enough = (int)Math.Ceiling(Threshold * inputs.Count);
        var builders = new GraphBuilder[Parallelism.SliceCount(count, Slice)];
        parallelism.For(builders.Length, () => (Votes: new int[count], Met: new List<int>()), (slice, scratch) =>
        {
            GraphBuilder builder = builders[slice] = new GraphBuilder(weighted: true);
            (int[] votes, List<int> met) = scratch;
            for (int vertex = slice * Slice; vertex < Math.Min(count, (slice + 1L) * Slice); vertex++)
            {
                parallelism.Cancellation.ThrowIfCancellationRequested();
                int most = 0;
                for (int input = 0; input < members.Length; input++)
                {
                    foreach (int other in members[input][inputs[input][vertex]])
                    {
                        if (other != vertex && votes[other]++ == 0)
                        {
                            met.Add(other);
                        }

                        most = Math.Max(most, votes[other]);
                    }
                }

                foreach (int other in met)
                {
                    if (most < enough ? votes[other] == most : votes[other] >= enough && other < vertex)
                    {
                        builder.Add(vertex, other, (float)votes[other] / inputs.Count);
                    }

                    votes[other] = 0;
                }

                met.Clear();
            }
        });
        return GraphBuilder.Combine(count, builders, parallelism.Threads);
    }
}
