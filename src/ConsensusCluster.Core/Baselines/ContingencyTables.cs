namespace ConsensusCluster.Core;

/// <summary>Counts the tables of whole numbers that have given row and column sums.</summary>
internal static class ContingencyTables
{
    /// <summary>The logarithm of the count, by the effective-columns estimate of Jerdee, Kirkley and Newman.</summary>
    public static double LogCount(ReadOnlySpan<int> rowSums, ReadOnlySpan<int> columnSums)
    {
        double total = 0, squares = 0, rows = rowSums.Length;
        foreach (double sum in columnSums)
        {
            total += sum;
            squares += sum * sum;
        }

        // With a single item in each column the estimate's limit is exact: a multinomial coefficient.
        if (squares == total)
        {
            return LogGamma(total + 1) - Sum(rowSums, sum => LogGamma(sum + 1));
        }

        double columns = ((total * total) - total + (((total * total) - squares) / rows)) / (squares - total);
        return Sum(rowSums, sum => LogWays(sum, columns)) + Sum(columnSums, sum => LogWays(sum, rows))
            - LogWays(total, rows * columns);
    }

    /// <summary>The logarithm of the number of ways to put like items into bins.</summary>
    private static double LogWays(double items, double bins) =>
        LogGamma(items + bins) - LogGamma(bins) - LogGamma(items + 1);

    // Sizes come sorted, so long runs of them are equal.
    private static double Sum(ReadOnlySpan<int> sizes, Func<double, double> term)
    {
        double sum = 0, value = 0;
        for (int i = 0; i < sizes.Length; i++)
        {
            value = i > 0 && sizes[i] == sizes[i - 1] ? value : term(sizes[i]);
            sum += value;
        }

        return sum;
    }

    private static double LogGamma(double x) => PortableMath.LogFactorial(x - 1);
}
