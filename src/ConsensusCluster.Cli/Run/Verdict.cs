using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>The total distance against the lower bound, in words.</summary>
internal static class Verdict
{
    public static string Of(GroupConsensus solved) => (solved.LowerBound, solved.LowerBoundIsExact) switch
    {
        (long bound, _) when bound == solved.TotalDistance => "optimal",
        (0, true) => "the lower bound is 0",
        (0, false) => "with no quick lower bound above 0 to judge it by (--bound may find one)",
        (long bound, bool isExact) =>
            $"within {RoundUp(100m * (solved.TotalDistance - bound) / bound)}% of the best possible"
            + (isExact ? "" : " by a quick bound (--bound may narrow that)"),
    };

    // Up, so that it never claims too much.
    private static decimal RoundUp(decimal percent) =>
        Math.Round(percent, percent < 1 ? 3 : 1, MidpointRounding.ToPositiveInfinity);
}
