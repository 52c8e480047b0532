using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace ConsensusCluster.Core;

/// <summary>
/// The coordinator's state of one search. A host gathers each round's proposals against <see cref="Snapshot"/> and
/// hands them to <see cref="Validate"/> until <see cref="IsFinished"/>. The round number and the membership decide
/// all that follows, so they are all that a checkpoint needs.
/// </summary>
internal sealed class MedianSearch
{
    /// <summary>
    /// Ordinary searches are ending by this round. Those that are not have boundaries creeping one edge a round,
    /// so from here on a move pulls its followers along within the round.
    /// </summary>
    public const int FirstRoundWithFollowers = 12;

    private readonly long joinedByInputs;
    private readonly int loneVertices;
    private readonly int? roundCap;

    /// <param name="problem">What to search.</param>
    /// <param name="start">The community of each of the problem's vertices.</param>
    /// <param name="joinedByInputs">The total distance of all singletons.</param>
    /// <param name="loneVertices">The graph's vertices that the problem leaves out, each a community of its own.</param>
    /// <param name="roundCap">The most rounds to run, or null.</param>
    public MedianSearch(SearchProblem problem, int[] start, long joinedByInputs, int loneVertices = 0, int? roundCap = null)
    {
        Problem = problem;
        this.joinedByInputs = joinedByInputs;
        this.loneVertices = loneVertices;
        this.roundCap = roundCap;
        Restore(0, start, converged: false);
    }

    public SearchProblem Problem { get; }

    /// <summary>The current membership. <see cref="Validate"/> changes it in place; <see cref="Restore"/> replaces it.</summary>
    public Communities Snapshot { get; private set; }

    /// <summary>The number of finished rounds.</summary>
    public int Round { get; private set; }

    /// <summary>Whether the last round proposed nothing.</summary>
    public bool Converged { get; private set; }

    public bool IsFinished => Converged || Round >= roundCap;

    public PairCounts Pairs { get; private set; }

    public long TotalDistance => Pairs.TotalDistance(joinedByInputs);

    /// <summary>The time spent in <see cref="Validate"/>, the serial part of the rounds.</summary>
    public TimeSpan ValidationTime { get; private set; }

    /// <summary>Puts the search where it stood after a round.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The membership does not fit the problem.</exception>
    [MemberNotNull(nameof(Snapshot))]
    public void Restore(int round, ReadOnlySpan<int> membership, bool converged)
    {
        Snapshot = new Communities(Problem.Vertices, membership);
        (Round, Converged) = (round, converged);
        Recount();
    }

    /// <summary>Ends a round.</summary>
    /// <param name="proposals">Every range's proposals, in vertex order.</param>
    /// <exception cref="ArgumentException">A proposal is out of order or out of range; nothing has then changed.</exception>
    public RoundOutcome Validate(ReadOnlySpan<Proposal> proposals)
    {
        long began = Stopwatch.GetTimestamp();
        Proposal[] ordered = ProposalOrder.Sort(proposals, Problem.Vertices.Count);
        Round++;
        Move[] moves;
        int proposed;
        if (ordered.Length == 0 && Problem is LabelProblem)
        {
            moves = new GroupMover(Snapshot, Problem.Objective).Improve();
            proposed = moves.Length;
            Recount();
        }
        else
        {
            var validator = new MoveValidator(Problem, Snapshot);
            validator.Validate(ordered, withFollowers: Round >= FirstRoundWithFollowers && Problem is EdgeProblem);
            moves = validator.Moves;
            proposed = ordered.Length + validator.Followers;
            Pairs += validator.Change;
        }

        Converged = proposed == 0;
        ValidationTime += Stopwatch.GetElapsedTime(began);
        return new RoundOutcome(moves, new RoundReport
        {
            Round = Round,
            Proposed = proposed,
            Applied = moves.Length,
            Communities = Snapshot.Count + loneVertices,
            TotalDistance = TotalDistance,
            IsRefinement = Problem is LabelProblem,
        });
    }

    private void Recount() => Pairs = Snapshot.PairsWithin();
}

/// <summary>The moves that bring a worker's snapshot up to date, at most one a vertex, and the round's figures.</summary>
internal sealed record RoundOutcome(Move[] Moves, RoundReport Report);
