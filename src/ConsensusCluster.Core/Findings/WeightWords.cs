namespace ConsensusCluster.Core;

/// <summary>What the name of a column, an edge attribute or a matrix says of the numbers in it.</summary>
internal static class WeightWords
{
    private static readonly string[] Weights =
    [
        "WEIGHT", "WEIGHTS", "W", "VALUE", "SCORE", "COMBINEDSCORE", "STRENGTH", "COUNT", "SIMILARITY", "CONNECTIVITY",
        "COR", "CORR", "CORRELATION", "R", "RHO", "R2", "IMPORTANCE", "EDGEWEIGHT", "WEIGHTFLOAT", "WEIGHTINT",
        "WEIGHTDOUBLE",
    ];

    private static readonly string[] Distances =
        ["D", "LENGTH", "LEN", "COST", "KM", "MILES", "P", "PVAL", "PVALUE", "PADJ", "FDR", "QVALUE", "EVALUE"];

    private static readonly string[] PartsOfDistances = ["DISTANCE", "DISSIM", "EUCLID"];

    public static bool IsWeight(string name) => Weights.Contains(Plain(name));

    /// <summary>Whether it names something that is smaller for a closer pair.</summary>
    public static bool IsDistance(string name)
    {
        string plain = Plain(name);
        return Distances.Contains(plain) || plain.EndsWith("DIST", StringComparison.Ordinal)
            || PartsOfDistances.Any(part => plain.Contains(part, StringComparison.Ordinal));
    }

    private static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
