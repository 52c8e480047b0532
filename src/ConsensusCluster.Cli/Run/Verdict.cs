using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>The total distance against the bound, in words. The share is rounded up, so that it never claims too much.</summary>
internal static class Verdict
{
    public static string Of(GroupConsensus solved) => solved.LowerBound switch
    {
        null => "with no lower bound to judge it by (--bound computes one, which is slow here)",
        long bound when bound == solved.TotalDistance => "optimal",
        0 => "the lower bound is 0",
        long bound => $"within {RoundUp(100m * (solved.TotalDistance - bound) / bound)}% of the best possible",
    };

    private static decimal RoundUp(decimal percent) => Math.Round(percent, percent < 1 ? 3 : 1, MidpointRounding.ToPositiveInfinity);
}
