using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// The coordinator's step of a round, after the validation in the parallel algorithm of Hussain et al.: recomputes
/// each gain against the moves already accepted, and applies the move if it still gains. So a round that moves anything
/// improves the objective, and the search cannot cycle.
/// </summary>
/// <param name="problem">What is searched.</param>
/// <param name="snapshot">What the moves change.</param>
/// <param name="parallelism">The threads.</param>
/// <param name="batchSize">How many proposals a <see cref="BatchValidator"/> gets at a time.</param>
internal sealed class MoveValidator(
    SearchProblem problem, Communities snapshot, Parallelism parallelism, int batchSize = MoveValidator.UsualBatch)
{
    // Larger batches have fewer barriers, but more moves that depend on a rejected one.
    private const int UsualBatch = 1 << 14;

    // With fewer proposals than this part of a batch, waking the threads costs more than it saves.
    private const int SmallestPartOfBatch = 8;
    private const int Prefetched = 32;

    private readonly SignatureProbe probe = new(problem.Vertices.Signatures);
    private EmptyCommunities empty = new(snapshot);
    private BatchValidator? atOnce;
    private Move[] moves = [];
    private int made;
    private int followers;
    private PairCounts change;

    /// <param name="proposals">The moves, in the order to try them.</param>
    /// <param name="links">
    /// If given, the neighbours that follow a moved vertex at once, and theirs, where that gains.
    /// </param>
    /// <returns>The moves made, how many of them no worker proposed, and what they did to the pairs.</returns>
    public (Move[] Moves, int Followers, PairCounts Change) Validate(Proposal[] proposals, FollowerLinks? links)
    {
        (empty, made, followers, change) = (new EmptyCommunities(snapshot), 0, 0, default);
        if (moves.Length == 0)
        {
            moves = GC.AllocateUninitializedArray<Move>(problem.Vertices.Count);
        }

        if (links is null && parallelism.ThreadCount > 1 && proposals.Length >= batchSize / SmallestPartOfBatch)
        {
            ValidateInBatches(proposals);
        }
        else
        {
            ValidateInTurn(proposals, links);
        }

        return (Sequence.Copy(moves, made, parallelism), followers, change);
    }

    private static bool AnyGoesAlone(ReadOnlySpan<Proposal> proposals)
    {
        foreach (Proposal proposal in proposals)
        {
            if (proposal.Target == Proposal.Alone)
            {
                return true;
            }
        }

        return false;
    }

    private void ValidateInBatches(Proposal[] proposals)
    {
        atOnce ??= new BatchValidator(problem, snapshot, Math.Min(batchSize, problem.Vertices.Count), parallelism);
        bool[] isInTurn = new bool[Parallelism.SliceCount(proposals.Length, batchSize)];

        // Which community is empty for a vertex that goes alone depends on every move before it.
        parallelism.ForSlices(proposals.Length, batchSize, (start, end) =>
            isInTurn[start / batchSize] = AnyGoesAlone(proposals.AsSpan(start..end)));
        for (int start = 0; start < proposals.Length; start += batchSize)
        {
            var batch = new ArraySegment<Proposal>(proposals, start, Math.Min(batchSize, proposals.Length - start));
            (int decided, int accepted, PairCounts changed) =
                isInTurn[start / batchSize] ? default : atOnce.Validate(batch, moves.AsMemory(made));
            made += accepted;
            change += changed;
            ValidateInTurn(batch.AsSpan(decided), links: null);
        }
    }

    private void ValidateInTurn(ReadOnlySpan<Proposal> proposals, FollowerLinks? links)
    {
        bool[]? moved = links is not null ? new bool[problem.Vertices.Count] : null;
        for (int next = 0; next < proposals.Length; next++)
        {
            if (next % Prefetched == 0 && snapshot.OutgrowsCache)
            {
                Prefetch(proposals.Slice(next, Math.Min(Prefetched, proposals.Length - next)), links);
            }

            Proposal proposal = proposals[next];
            if (moved?[proposal.Vertex] != true && TryMove(proposal.Vertex, proposal.Target) && moved is not null)
            {
                moved[proposal.Vertex] = true;
                PullFollowers(links!, moved);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Prefetch(ReadOnlySpan<Proposal> proposals, FollowerLinks? links)
    {
        int sum = snapshot.Prefetch(proposals);
        foreach (Proposal proposal in links is null ? [] : proposals)
        {
            foreach (int neighbour in links![proposal.Vertex])
            {
                sum += snapshot.Membership[neighbour];
            }
        }

        return sum;
    }

    private void PullFollowers(FollowerLinks links, bool[] moved)
    {
        for (int next = made - 1; next < made; next++)
        {
            int target = moves[next].Target;
            foreach (int neighbour in links[moves[next].Vertex])
            {
                if (snapshot.Membership[neighbour] != target && !moved[neighbour] && TryMove(neighbour, target))
                {
                    moved[neighbour] = true;
                    followers++;
                }
            }
        }
    }

    private bool TryMove(int vertex, int target)
    {
        int home = snapshot.Membership[vertex], weight = problem.Vertices.Weights[vertex];
        if (target == home)
        {
            return false;
        }

        probe.Aim(problem.Vertices.SignatureOf[vertex]);
        PairCounts each = (weight * probe.TwinPair) - snapshot.PairsWith(probe, home);
        if (target != Proposal.Alone)
        {
            each += snapshot.PairsWith(probe, target);
        }

        if (problem.Margin(vertex, each) <= 0)
        {
            return false;
        }

        snapshot.Apply(moves[made++] = new Move(vertex, target == Proposal.Alone ? empty.Next() : target));
        change += weight * each;
        return true;
    }
}
