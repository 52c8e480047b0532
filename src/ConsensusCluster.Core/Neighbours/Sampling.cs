namespace ConsensusCluster.Core;

internal static class Sampling
{
    /// <summary>Ascending numbers below the bound, one from each of so many equal stretches.</summary>
    public static int[] Stratified(SeededRandom random, int count, int bound)
    {
        int[] picks = new int[count];
        for (int i = 0; i < count; i++)
        {
            int start = (int)((long)i * bound / count), end = (int)((i + 1L) * bound / count);
            picks[i] = start + random.Next(end - start);
        }

        return picks;
    }
}
