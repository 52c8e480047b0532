namespace ConsensusCluster.Report;

/// <summary>
/// An order of a few dozen items in which like ones are adjacent. Chains are joined by average linkage, each time at
/// the two ends that are most alike.
/// </summary>
internal static class Seriation
{
    public static int[] Order(int count, Func<int, int, double> distance)
    {
        double[][] between = [.. Enumerable.Range(0, count)
            .Select(a => Enumerable.Range(0, count).Select(b => distance(a, b)).ToArray())];
        List<int[]> chains = [.. Enumerable.Range(0, count).Select(item => new[] { item })];
        while (chains.Count > 1)
        {
            (int first, int second) = Enumerable.Range(0, chains.Count)
                .SelectMany(b => Enumerable.Range(0, b), (b, a) => (a, b))
                .MinBy(pair => chains[pair.a].Average(a => chains[pair.b].Average(b => between[a][b])));
            (int[] left, int[] right) = BothWays(chains[first])
                .SelectMany(_ => BothWays(chains[second]), (left, right) => (left, right))
                .MinBy(join => between[join.left[^1]][join.right[0]]);
            chains[first] = [.. left, .. right];
            chains.RemoveAt(second);
        }

        return count == 0 ? [] : chains[0];
    }

    private static int[][] BothWays(int[] chain) => [chain, [.. Enumerable.Reverse(chain)]];
}
