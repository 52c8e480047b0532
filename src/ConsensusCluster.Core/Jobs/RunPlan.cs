namespace ConsensusCluster.Core;

/// <summary>Which runs a job makes, from what the user asked for and what the job is given.</summary>
internal static class RunPlan
{
    /// <param name="specs">Those of <c>detect</c>. A job with a graph, and no partitions, has a default.</param>
    /// <param name="runs">The runs for each spec and resolution, if the user gave a number.</param>
    /// <param name="seed">Fixes the runs.</param>
    /// <param name="hasGraph">Whether the job has a graph, or points to make one of.</param>
    /// <param name="hasPartitions">Whether it is given partitions.</param>
    public static IReadOnlyList<NamedRun> Of(
        IReadOnlyList<string> specs, int? runs, long seed, bool hasGraph, bool hasPartitions)
    {
        Setting detect = Setting.Option("detect");
        if (specs.Count > 0 && !hasGraph)
        {
            throw Refusal.Of($"{detect} needs a graph or points to make runs from");
        }

        if (specs.Count == 0 && hasPartitions && runs is not null)
        {
            throw Refusal.Of($"{Setting.Option("runs")} applies only to partitions that are made here: add {detect}");
        }

        try
        {
            specs = specs.Count == 0 && hasGraph && !hasPartitions ? [DetectionPlan.DefaultSpec] : specs;
            return DetectionPlan.Parse(specs, runs ?? DetectionPlan.DefaultRuns, seed);
        }
        catch (FormatException error)
        {
            throw Refusal.Of($"{detect}: {error.Message}");
        }
    }
}
