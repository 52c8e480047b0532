namespace ConsensusCluster.Core;

/// <summary>
/// Validates many proposals on several threads, and accepts just those that <see cref="MoveValidator"/> would. Most
/// proposals hold, so all of a batch are made, and each learns its gain had all before it been accepted. One serial
/// pass then corrects those gains for the few that were not, and the rejected moves are taken back.
/// </summary>
internal sealed class BatchValidator(SearchProblem problem, Communities snapshot, int capacity, Parallelism parallelism)
{
    private const int Slice = 2048;

    // Communities with equal low bits share a chain of rejections, so that the chains' heads stay in the cache.
    private const int ChainMask = (1 << 16) - 1;

    // With more corrections than this for each proposal, going one by one is quicker.
    private const int MostCorrectionsEach = 4;

    private readonly Move[] moves = new Move[capacity];
    private readonly Move[] undone = new Move[capacity];
    private readonly MoveEffect[] effects = new MoveEffect[capacity];
    private readonly Trial[] trials = new Trial[capacity];
    private readonly int[] rejected = new int[capacity];

    // Entry 0 ends every chain.
    private readonly Rejection[] rejections = new Rejection[(2 * capacity) + 1];
    private readonly int[] latest = new int[Math.Min(ChainMask + 1, problem.Vertices.Count)];
    private int rejectedCount;
    private long rejectedWeight;
    private int corrections;

    /// <summary>Decides on the first proposals of a batch, nearly always all.</summary>
    /// <param name="batch">Proposals in the order to try them, none of them to be alone.</param>
    /// <param name="accepted">Gets the moves made.</param>
    /// <returns>How many were decided and how many accepted, and what those did to the pairs.</returns>
    public (int Decided, int Accepted, PairCounts Change) Validate(ArraySegment<Proposal> batch, Memory<Move> accepted)
    {
        PairCounts change = MakeAll(batch);
        int decided = Decide(batch.Count);
        parallelism.ForSlices(decided, Slice, (start, end) => CopyAccepted(start, end, accepted.Span));

        int undoneCount = rejectedCount;
        for (int place = decided; place < batch.Count; place++)
        {
            undone[undoneCount++] = new Move(moves[place].Vertex, trials[place].Home);
        }

        change += snapshot.ApplyAtOnce(new(undone, 0, undoneCount), effects, parallelism);
        return (decided, decided - rejectedCount, change);
    }

    private PairCounts MakeAll(ArraySegment<Proposal> batch)
    {
        parallelism.ForSlices(batch.Count, Slice, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                moves[i] = new Move(batch[i].Vertex, batch[i].Target);
            }
        });
        PairCounts change = snapshot.ApplyAtOnce(new(moves, 0, batch.Count), effects, parallelism);
        parallelism.ForSlices(batch.Count, Slice, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                (int vertex, int target) = moves[i];
                long margin = target == effects[i].Home ? 0 : problem.Margin(vertex, effects[i].Change);
                (int signature, int weight) = (problem.Vertices.SignatureOf[vertex], problem.Vertices.Weights[vertex]);
                trials[i] = new Trial(margin, effects[i].Home, target, signature, weight);
            }
        });
        return change;
    }

    // The serial pass.
    private int Decide(int count)
    {
        (rejectedCount, rejectedWeight, corrections) = (0, 0, 0);
        long mostForAPair = problem.Objective.MostForAPair;
        int place = 0;
        for (; place < count && corrections <= MostCorrectionsEach * count; place++)
        {
            ref Trial trial = ref trials[place];
            if (trial.Margin <= 2 * mostForAPair * rejectedWeight && !Gains(trial, mostForAPair))
            {
                Reject(place);
            }
        }

        foreach (Rejection rejection in rejections.AsSpan(1, 2 * rejectedCount))
        {
            latest[rejection.Community & ChainMask] = 0;
        }

        return place;
    }

    private bool Gains(in Trial trial, long mostForAPair)
    {
        long weight = rejections[latest[trial.Home & ChainMask]].WeightSoFar
            + rejections[latest[trial.Target & ChainMask]].WeightSoFar;
        return weight == 0 || Math.Abs(trial.Margin) > mostForAPair * weight
            ? trial.Margin > 0
            : trial.Margin + Correction(trial.Signature, trial.Target) - Correction(trial.Signature, trial.Home) > 0;
    }

    // What a vertex's affinity to a community gains if the rejected moves are not made.
    private long Correction(int signature, int community)
    {
        PairCounts pairs = default;
        for (int at = latest[community & ChainMask]; at != 0; at = rejections[at].Earlier, corrections++)
        {
            ref Rejection rejection = ref rejections[at];
            if (rejection.Community == community)
            {
                pairs += rejection.Count * problem.Vertices.Signatures.Pair(signature, rejection.Signature);
            }
        }

        return problem.Objective.Affinity(pairs);
    }

    private void Reject(int place)
    {
        (_, int home, int target, int signature, int weight) = trials[place];
        Chain((2 * rejectedCount) + 1, home, signature, weight);
        Chain((2 * rejectedCount) + 2, target, signature, -weight);
        undone[rejectedCount] = new Move(moves[place].Vertex, home);
        rejected[rejectedCount++] = place;
        rejectedWeight += weight;
    }

    private void Chain(int entry, int community, int signature, int count)
    {
        ref int head = ref latest[community & ChainMask];
        long weight = rejections[head].WeightSoFar + Math.Abs(count);
        rejections[entry] = new Rejection(community, signature, count, head, weight);
        head = entry;
    }

    private void CopyAccepted(int start, int end, Span<Move> accepted)
    {
        int found = Array.BinarySearch(rejected, 0, rejectedCount, start), skipped = found < 0 ? ~found : found;
        for (int place = start; place < end; place++)
        {
            if (skipped < rejectedCount && rejected[skipped] == place)
            {
                skipped++;
            }
            else
            {
                accepted[place - skipped] = moves[place];
            }
        }
    }

    /// <summary>What the serial pass reads of a move. Its margin supposes that none before it is rejected.</summary>
    private readonly record struct Trial(long Margin, int Home, int Target, int Signature, int Weight);

    /// <summary>One side of a rejected move.</summary>
    /// <param name="Community">The community that it changed.</param>
    /// <param name="Signature">That of the vertex that moved.</param>
    /// <param name="Count">The members that the community gains when it is taken back.</param>
    /// <param name="Earlier">The chain's entry before this one.</param>
    /// <param name="WeightSoFar">The weight of this vertex and of all those earlier in the chain.</param>
    private readonly record struct Rejection(int Community, int Signature, int Count, int Earlier, long WeightSoFar);
}
