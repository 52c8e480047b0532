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
        Refusal.ThrowIfBelow(0, Threads, "threads");
        Refusal.ThrowIfBelow(1, MaxRounds, "max-rounds");
        if (!Objective.IsValidShare(Agreement))
        {
            Setting option = Setting.Option("agreement");
            throw Refusal.Of(
                $"{option} takes a share from 0.001 to 0.999 with at most three decimals, not {Agreement}");
        }
    }
}
