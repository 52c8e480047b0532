namespace ConsensusCluster.Core;

/// <summary>
/// A community's lifetime is the octaves of resolution over which the runs have a community like it. A slice of one
/// population gives way to other slices as soon as the resolution changes; a cluster lasts.
/// </summary>
internal static class Lifetimes
{
    // So that a few separate components, which last for ever, cannot speak for the rest.
    private const double MostCounted = 3;

    // Each resolution gives the share of its runs that have the community, and the sum over resolutions evens it out.
    public const int RunsEach = 4;

    /// <summary>The lifetime of each community; NaN for those that are not main ones.</summary>
    /// <param name="census">The communities.</param>
    /// <param name="ladder">Runs by rising resolution.</param>
    /// <param name="isOpenBelow">Whether nothing can change below the first, so that what it has lasts on.</param>
    /// <param name="parallelism">The threads.</param>
    public static double[] Of(
        Census census, (double Resolution, Partition[] Runs)[] ladder, bool isOpenBelow, Parallelism parallelism)
    {
        double[] octaves = Array.ConvertAll(ladder, step => PortableMath.Log(step.Resolution) / PortableMath.Log(2));
        double[] widths = [.. octaves.Select((_, step) => (Gap(step - 1) + Gap(step)) / 2)];
        widths[0] += isOpenBelow ? MostCounted : 0;
        Partition[][] runs = Array.ConvertAll(ladder, step => step.Runs.Take(RunsEach).ToArray());
        var members = new Buckets(census.Partition.Labels, census.Partition.CommunityCount);
        double[] lifetimes = new double[members.Count];
        members.ForEachKey<object?>(parallelism, () => null, (community, _) =>
            lifetimes[community] = census.Kinds[community] == CommunityKind.Main
                ? widths.Select((width, step) => width * Likeness.ShareOf(runs[step], members[community])).Sum()
                : double.NaN);
        return lifetimes;

        // A resolution speaks for at most half an octave on either side.
        double Gap(int step) =>
            step < 0 || step + 1 == octaves.Length ? 1 : Math.Min(1, octaves[step + 1] - octaves[step]);
    }

    /// <summary>The mean over the vertices of main communities; 0 if there are none.</summary>
    public static double Mean(Partition partition, double[] lifetimes)
    {
        (double sum, int vertices) = (0, 0);
        for (int community = 0; community < lifetimes.Length; community++)
        {
            if (!double.IsNaN(lifetimes[community]))
            {
                sum += partition.Sizes[community] * Math.Min(MostCounted, lifetimes[community]);
                vertices += partition.Sizes[community];
            }
        }

        return sum / Math.Max(1, vertices);
    }
}
