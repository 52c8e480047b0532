namespace ConsensusCluster.Core;

/// <summary>The total distance against its lower bound, in words that nobody can take for accuracy.</summary>
internal static class Closeness
{
    public static Phrase Of(GroupConsensus solved)
    {
        (long distance, long bound) = (solved.TotalDistance, solved.LowerBound);
        if (distance == bound)
        {
            return "the least possible";
        }

        Phrase quick = $"by a quick bound, which {Setting.Option("bound")} may raise";
        Phrase kind = solved.LowerBoundIsExact ? (Phrase)"" : $" ({quick})";
        if (bound == 0)
        {
            return $"with a lower bound of 0{kind}";
        }

        return $"at most {RoundUp(100m * (distance - bound) / bound)}% above the least possible{kind}";
    }

    // Up, so that it never claims too much.
    private static decimal RoundUp(decimal percent) =>
        Math.Round(percent, percent < 1 ? 3 : 1, MidpointRounding.ToPositiveInfinity);
}
