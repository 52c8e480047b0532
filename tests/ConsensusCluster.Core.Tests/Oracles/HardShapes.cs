namespace ConsensusCluster.Core.Tests;

/// <summary>
/// Graphs on which boundaries creep. Three inputs say "one community"; a fourth has stripes, which keep neighbours from
/// folding.
/// </summary>
internal static class HardShapes
{
    public static Instance Path(int n, int stripes) =>
        Make(n, stripes, Enumerable.Range(1, n - 1).Select(v => (v - 1, v)));

    public static Instance Star(int n, int stripes) => Make(n, stripes, Enumerable.Range(1, n - 1).Select(v => (0, v)));

    public static Instance Grid(int side, int stripes) => Make(
        side * side,
        stripes,
        Enumerable.Range(0, side * side)
            .SelectMany(v => new[] { (v, v % side == 0 ? v : v - 1), (v, v < side ? v : v - side) }));

    private static Instance Make(int n, int stripes, IEnumerable<(int, int)> edges) =>
        new(n, [.. edges], [new int[n], new int[n], new int[n], [.. Enumerable.Range(0, n).Select(v => v % stripes)]]);
}
