namespace ConsensusCluster.Core;

/// <summary>Settles the memory and the resolution of a series.</summary>
internal static class SettingChoice
{
    public static (double Memory, double Resolution) For(
        Timeline timeline, TrackOptions options, JobHost host, CancellationToken cancellation) =>
        (options.Memory ?? 0, options.Resolution ?? 1);
}
