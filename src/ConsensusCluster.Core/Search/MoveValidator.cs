namespace ConsensusCluster.Core;

/// <summary>
/// The coordinator's step of one round, after the validation in the parallel algorithm of Hussain et al. (2024):
/// recomputes each gain against the moves already accepted, and applies the move if it still gains. So a round that
/// moves anything improves the objective, and the search cannot cycle.
/// </summary>
internal sealed class MoveValidator(SearchProblem problem, Communities snapshot)
{
    private const int Batch = 32;

    private readonly SignatureProbe probe = new(problem.Vertices.Signatures);
    private readonly EmptyCommunities empty = new(snapshot);
    private readonly List<Move> moves = [];

    public Move[] Moves => [.. moves];

    /// <summary>The moves made that no worker proposed.</summary>
    public int Followers { get; private set; }

    public PairCounts Change { get; private set; }

    /// <param name="proposals">The moves, in the order to try them.</param>
    /// <param name="links">
    /// If given, the neighbours that follow a moved vertex at once, and theirs, where that gains.
    /// </param>
    public void Validate(Proposal[] proposals, FollowerLinks? links)
    {
        moves.Capacity = proposals.Length;
        bool[]? moved = links is not null ? new bool[problem.Vertices.Count] : null;
        for (int next = 0; next < proposals.Length; next++)
        {
            if (next % Batch == 0 && snapshot.OutgrowsCache)
            {
                snapshot.Prefetch(proposals.AsSpan(next, Math.Min(Batch, proposals.Length - next)));
            }

            Proposal proposal = proposals[next];
            if (moved?[proposal.Vertex] != true && TryMove(proposal.Vertex, proposal.Target) && moved is not null)
            {
                moved[proposal.Vertex] = true;
                PullFollowers(links!, moved);
            }
        }
    }

    private void PullFollowers(FollowerLinks links, bool[] moved)
    {
        for (int next = moves.Count - 1; next < moves.Count; next++)
        {
            foreach (int neighbour in links[moves[next].Vertex])
            {
                if (!moved[neighbour] && TryMove(neighbour, moves[next].Target))
                {
                    moved[neighbour] = true;
                    Followers++;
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

        // What each of the folded vertices gains and loses, the pairs among them left out.
        probe.Aim(problem.Vertices.SignatureOf[vertex]);
        PairCounts change = weight * probe.TwinPair - snapshot.PairsWith(probe, home);
        if (target != Proposal.Alone)
        {
            change += snapshot.PairsWith(probe, target);
        }

        // Under the paper's rule the first to move must gain although it leaves its twins behind.
        long twinsLeft = problem.MovesWholeVertices ? 0 : (weight - 1) * problem.Objective.Affinity(probe.TwinPair);
        if (problem.Objective.Affinity(change) <= twinsLeft)
        {
            return false;
        }

        var move = new Move(vertex, target == Proposal.Alone ? empty.Next() : target);
        snapshot.Apply(move);
        moves.Add(move);
        Change += weight * change;
        return true;
    }
}
