using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace ConsensusCluster.Core;

/// <summary>
/// The coordinator's state of one local search, after Hussain et al. A host gathers each round's proposals against
/// <see cref="Snapshot"/> and hands them to <see cref="Validate"/>; a round without any ends with
/// <see cref="MoveGroups"/> instead. The round number and the membership decide all that follows, so they are all that
/// a checkpoint needs.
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
    private readonly Parallelism parallelism;
    private MoveValidator validator;

    /// <param name="problem">What to search.</param>
    /// <param name="start">The community of each of the problem's vertices.</param>
    /// <param name="joinedByInputs">The total distance of all singletons.</param>
    /// <param name="loneVertices">
    /// The graph's vertices that the problem leaves out, each a community of its own.
    /// </param>
    /// <param name="roundCap">The most rounds to run, or null.</param>
    /// <param name="parallelism">The threads that build the snapshot and validate; null for one.</param>
    public MedianSearch(
        SearchProblem problem, int[] start, long joinedByInputs, int loneVertices = 0, int? roundCap = null,
        Parallelism? parallelism = null)
    {
        this.parallelism = parallelism ?? new Parallelism(1);
        Problem = problem;
        this.joinedByInputs = joinedByInputs;
        this.loneVertices = loneVertices;
        this.roundCap = roundCap;
        Restore(0, start, converged: false);
    }

    public SearchProblem Problem { get; }

    /// <summary>The current membership. A round changes it in place; <see cref="Restore"/> replaces it.</summary>
    public Communities Snapshot { get; private set; }

    /// <summary>The number of finished rounds.</summary>
    public int Round { get; private set; }

    /// <summary>Whether the last round found nothing to move.</summary>
    public bool Converged { get; private set; }

    public bool IsFinished => Converged || Round >= roundCap;

    public PairCounts Pairs { get; private set; }

    public long TotalDistance => Pairs.TotalDistance(joinedByInputs);

    /// <summary>
    /// The serial processor time of validating proposals and moving groups, which no worker or thread can take over.
    /// </summary>
    public TimeSpan ValidationTime { get; private set; }

    /// <summary>The links that followers take. The host supplies them once <see cref="LacksFollowerLinks"/>.</summary>
    public FollowerLinks? FollowerLinks { get; set; }

    public bool LacksFollowerLinks =>
        Problem is EdgeProblem && Round + 1 >= FirstRoundWithFollowers && FollowerLinks is null;

    /// <summary>Puts the search where it stood after a round.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The membership does not fit the problem.</exception>
    [MemberNotNull(nameof(Snapshot), nameof(validator))]
    public void Restore(int round, ReadOnlySpan<int> membership, bool converged)
    {
        Snapshot = new Communities(Problem.Vertices, membership, parallelism);
        validator = new MoveValidator(Problem, Snapshot, parallelism);
        (Round, Converged) = (round, converged);
        Recount();
    }

    /// <summary>Ends a round with whatever it needs besides the proposals, reading any edges in this process.</summary>
    public RoundOutcome EndRound(Proposal[] proposals, Parallelism parallelism)
    {
        if (proposals.Length == 0)
        {
            return MoveGroups(Problem.PrepareGroupMoves(Snapshot, parallelism));
        }

        if (LacksFollowerLinks && Problem is EdgeProblem problem)
        {
            FollowerLinks = new FollowerLinks(FollowerLinks.Sample(problem.Edges.InThisProcess().Rows, 0, parallelism));
        }

        return Validate(proposals);
    }

    /// <summary>Ends a round with the single moves that still gain.</summary>
    /// <param name="proposals">Every range's proposals, in vertex order.</param>
    /// <exception cref="ArgumentException">
    /// A proposal is out of order or out of range; nothing has then changed.
    /// </exception>
    public RoundOutcome Validate(Proposal[] proposals)
    {
        Effort began = EffortClock.Now;
        Proposal[] ordered = ProposalOrder.Sort(proposals, Problem.Vertices.Count, parallelism);
        Debug.Assert(!LacksFollowerLinks, "The host supplies the links first.");
        (Move[] moves, int followers, PairCounts change) =
            validator.Validate(ordered, Round + 1 >= FirstRoundWithFollowers ? FollowerLinks : null);
        Pairs += change;
        return Count(moves, ordered.Length + followers, merges: 0, began);
    }

    /// <summary>Ends a round in which no single vertex has a move.</summary>
    /// <param name="move">Moves whole groups of vertices in the snapshot.</param>
    public RoundOutcome MoveGroups(Func<Communities, GroupMoves> move)
    {
        Effort began = EffortClock.Now;
        GroupMoves made = move(Snapshot);
        if (made.Change is PairCounts change)
        {
            Pairs += change;
        }
        else
        {
            Recount();
        }

        return Count(made.Moves, made.Moves.Length, made.Merges, began);
    }

    private RoundOutcome Count(Move[] moves, int proposed, int merges, Effort began)
    {
        Round++;
        Converged = proposed == 0;
        ValidationTime += EffortClock.Since(began).Serial;
        return new RoundOutcome(moves, new RoundReport
        {
            Round = Round,
            Proposed = proposed,
            Applied = moves.Length,
            Merges = merges,
            Communities = Snapshot.Count + loneVertices,
            TotalDistance = TotalDistance,
            IsRefinement = Problem.IsRefinement,
        });
    }

    private void Recount() => Pairs = Snapshot.PairsWithin(parallelism);
}

/// <summary>
/// The moves that bring a worker's snapshot up to date, at most one a vertex, and the round's figures.
/// </summary>
internal sealed record RoundOutcome(Move[] Moves, RoundReport Report);

/// <summary>Moves of whole groups of vertices, which have been made.</summary>
/// <param name="Moves">The vertices that they moved.</param>
/// <param name="Change">What they did to the pairs, or null if those must be counted again.</param>
/// <param name="Merges">How many were merges that the graph supports.</param>
internal sealed record GroupMoves(Move[] Moves, PairCounts? Change, int Merges = 0)
{
    public static GroupMoves None { get; } = new([], default(PairCounts));
}
