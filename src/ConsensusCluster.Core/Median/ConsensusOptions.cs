namespace ConsensusCluster.Core;

/// <summary>
/// How <see cref="Consensus.Find(Graph?, Ensemble, ConsensusOptions?, IProgress{RoundReport}?, CancellationToken)"/>
/// searches.
/// </summary>
public sealed record ConsensusOptions
{
    /// <summary>The most threads to use; 0 means one for each core. The result does not depend on it.</summary>
    public int Threads { get; init; }

    /// <summary>
    /// Whether to go on from the paper's moves to merges that lower the total distance and that the graph supports.
    /// False keeps to the paper's moves.
    /// </summary>
    public bool Merges { get; init; } = true;

    /// <summary>Whether to go on from the paper's moves to merges, splits and moves that follow no edge.</summary>
    public bool Refine { get; init; }

    /// <summary>
    /// A pair of vertices is worth joining when more than this share of the inputs join it. One half gives the median.
    /// It lies strictly between 0 and 1 and has at most three decimals.
    /// </summary>
    public decimal Agreement { get; init; } = 0.5m;

    /// <summary>The most rounds to run, or null to run until no move is left, which always happens.</summary>
    public int? MaxRounds { get; init; }

    /// <summary>Whether a share can be the <see cref="Agreement"/>.</summary>
    public static bool IsValidAgreement(decimal share) => Objective.IsValidShare(share);

    internal void Check()
    {
        ArgumentOutOfRangeException.ThrowIfNegative(Threads);
        ArgumentOutOfRangeException.ThrowIfLessThan(MaxRounds ?? 1, 1, nameof(MaxRounds));
        if (!Objective.IsValidShare(Agreement))
        {
            throw new ArgumentException(
                $"The agreement must lie between 0 and 1 and have at most three decimals, not {Agreement}.");
        }
    }
}
