namespace ConsensusCluster.Core;

/// <summary>
/// What joining vertex pairs is worth, in integers. A pair gains when more than Numerator/Denominator of the inputs
/// that saw it join it; at one half, a gain is exactly the fall in total distance (Hussain et al., the median of
/// partitions under Mirkin's distance).
/// </summary>
internal readonly record struct Objective(int Numerator, int Denominator, int InputCount)
{
    /// <summary>A share has at most three decimals, which keeps a vertex's gain within 64 bits.</summary>
    public const int FinestShare = 1000;

    /// <summary>The most that one pair of vertices is worth, or costs.</summary>
    public long MostForAPair => (long)InputCount * Math.Max(Numerator, Denominator - Numerator);

    public static bool IsValidShare(decimal share) => share is > 0 and < 1 && decimal.IsInteger(share * FinestShare);

    public static Objective For(decimal share, int inputCount)
    {
        int numerator = (int)(share * FinestShare), divisor = numerator;
        for (int rest = FinestShare; rest != 0;)
        {
            (divisor, rest) = (rest, divisor % rest);
        }

        return new Objective(numerator / divisor, FinestShare / divisor, inputCount);
    }

    /// <summary>The worth of pairs that all hold one and the same vertex.</summary>
    public long Affinity(PairCounts pairs) => Denominator * pairs.Agreed - Numerator * pairs.Judged;

    /// <summary>The worth of any number of joined pairs.</summary>
    public Int128 Worth(PairCounts pairs) => (Int128)Denominator * pairs.Agreed - (Int128)Numerator * pairs.Judged;

    /// <summary>Whether a part is more than the share of a whole.</summary>
    public bool IsMajority(int part, int whole) => (long)part * Denominator > (long)whole * Numerator;
}
