namespace ConsensusCluster.Core;

/// <summary>
/// BOEM, of Filkov and Skiena (2004): from the best input, make the one move of one vertex, to any community or a new
/// one, that lowers the total distance most, until none does. A table holds each vertex's affinity to each community.
/// </summary>
internal sealed class BestOneElementMoves
{
    private const int NewCommunity = -1;
    private const int Unknown = -2;

    private readonly SignatureIndex signatures;
    private readonly int[][] affinities;
    private readonly int[] homes;
    private readonly int[] sizes;
    private readonly int[] homeAffinities;

    // Each vertex's best other community and its affinity there. While the target is unknown, that is an upper bound.
    private readonly int[] targets;
    private readonly int[] targetAffinities;

    private BestOneElementMoves(Ensemble ensemble, Partition start, Parallelism parallelism)
    {
        int count = ensemble.VertexCount;
        signatures = ensemble.Signatures;
        homes = start.Labels.ToArray();
        sizes = new int[count];
        start.Sizes.CopyTo(sizes);
        homeAffinities = new int[count];
        targets = new int[count];
        targetAffinities = new int[count];
        affinities = new int[count][];
        var members = new Buckets(homes, start.CommunityCount);
        parallelism.For(start.CommunityCount, () => new int[count], (community, pairs) =>
        {
            int[] sums = affinities[community] = new int[count];
            foreach (int member in members[community])
            {
                parallelism.Cancellation.ThrowIfCancellationRequested();
                PairAffinities(member, pairs);
                for (int vertex = 0; vertex < count; vertex++)
                {
                    sums[vertex] += pairs[vertex];
                }
            }
        });
        parallelism.For(count, FindTarget);
    }

    public static BaselineResult Run(Ensemble ensemble, long memoryLimit, Parallelism parallelism)
    {
        // At worst every vertex is a community, with a row of the table.
        double needed = (double)sizeof(int) * ensemble.VertexCount * ensemble.VertexCount;
        if (needed > memoryLimit || (long)ensemble.VertexCount * ensemble.Partitions.Count > int.MaxValue / 2)
        {
            throw new InputTooLargeException("boem", ensemble.VertexCount, needed, memoryLimit);
        }

        Partition start = Baseline.BestInput(ensemble, parallelism).Partition;
        var search = new BestOneElementMoves(ensemble, start, parallelism);
        int[] scratch = new int[ensemble.VertexCount];
        int moves = 0;
        for (int vertex; (vertex = search.BestMover()) >= 0;)
        {
            parallelism.Cancellation.ThrowIfCancellationRequested();
            if (search.targets[vertex] == Unknown)
            {
                search.FindTarget(vertex);
            }
            else
            {
                search.Move(vertex, scratch);
                moves++;
            }
        }

        return new BaselineResult(Partition.FromLabels(search.homes), moves);
    }

    /// <summary>For each other vertex, the inputs that join it with this one less those that part them.</summary>
    private void PairAffinities(int vertex, int[] row)
    {
        SignatureTable table = signatures.Table;
        int[] signatureOf = signatures.OfVertex;
        for (int other = 0; other < row.Length; other++)
        {
            int a = signatureOf[vertex], b = signatureOf[other];
            row[other] = (2 * table.Agreement(a, b)) - (table.HasAbsence ? table.Judges(a, b) : table.InputCount);
        }

        row[vertex] = 0;
    }

    private int BestMover()
    {
        int best = -1, bestGain = 0;
        for (int vertex = 0; vertex < homes.Length; vertex++)
        {
            int gain = targetAffinities[vertex] - homeAffinities[vertex];
            if (gain > bestGain)
            {
                (best, bestGain) = (vertex, gain);
            }
        }

        return best;
    }

    private void FindTarget(int vertex)
    {
        (targets[vertex], targetAffinities[vertex]) = (NewCommunity, 0);
        for (int community = 0; community < sizes.Length; community++)
        {
            if (sizes[community] > 0)
            {
                Offer(vertex, community, affinities[community][vertex]);
            }
        }
    }

    private void Offer(int vertex, int community, int affinity)
    {
        if (community == homes[vertex])
        {
            homeAffinities[vertex] = affinity;
        }
        else if (affinity > targetAffinities[vertex])
        {
            (targets[vertex], targetAffinities[vertex]) = (community, affinity);
        }
        else if (community == targets[vertex] && affinity < targetAffinities[vertex])
        {
            targets[vertex] = Unknown;
        }
    }

    private void Move(int vertex, int[] pairs)
    {
        int from = homes[vertex], to = targets[vertex] == NewCommunity ? Array.IndexOf(sizes, 0) : targets[vertex];
        (homes[vertex], targets[vertex]) = (to, Unknown);
        sizes[from]--;
        sizes[to]++;
        PairAffinities(vertex, pairs);
        int[] left = affinities[from], entered = affinities[to] ??= new int[pairs.Length];
        for (int other = 0; other < pairs.Length; other++)
        {
            Offer(other, from, left[other] -= pairs[other]);
            Offer(other, to, entered[other] += pairs[other]);
        }
    }
}
