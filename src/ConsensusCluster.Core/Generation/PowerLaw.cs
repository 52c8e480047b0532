namespace ConsensusCluster.Core;

/// <summary>
/// The whole numbers of a range, each with a chance in proportion to its power of minus the exponent.
/// </summary>
internal sealed class PowerLaw
{
    private readonly int least;
    private readonly double[] cumulative;

    public PowerLaw(int least, int greatest, double exponent)
    {
        this.least = least;
        cumulative = new double[greatest - least + 1];
        double total = 0, moment = 0;
        for (int i = 0; i < cumulative.Length; i++)
        {
            double weight = PortableMath.Pow(least + i, -exponent);
            cumulative[i] = total += weight;
            moment += weight * (least + i);
        }

        Mean = moment / total;
    }

    public double Mean { get; }

    public int Draw(SeededRandom random)
    {
        int found = cumulative.AsSpan().BinarySearch(random.NextDouble() * cumulative[^1]);
        return least + (found < 0 ? ~found : found);
    }
}
