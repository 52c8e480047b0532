using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Bounds on input, far above real use, that keep a damaged file from exhausting the machine.</summary>
internal static class Limits
{
    public const int Vertices = 500_000_000;
    public const int Partitions = 100_000;
    public const int LineBytes = 256 << 20;
    public const int LinesInField = 100;
    public const int Nesting = 64;

    /// <summary>
    /// Refuses a job that is past the limits or cannot fit in memory, before anything of its size is allocated.
    /// </summary>
    public static void CheckSize(InputRequest request, string file, long line, long vertices, long edges,
        int partitions)
    {
        if (vertices > Vertices)
        {
            throw new InputException(file, line,
                $"{Words.Vertices(vertices)} are more than the limit of {Words.Vertices(Vertices)}");
        }

        if (partitions > Partitions)
        {
            throw new InputException(file, line,
                $"there are more than the limit of {Words.Count(Partitions, "partition")}");
        }

        long all = (long)partitions + request.PlannedPartitions;
        var estimate = new MemoryEstimate(vertices, edges, all);
        double needed = request.StreamEdges ? estimate.Coordinator : estimate.SingleNode;
        long available = request.MemoryLimit ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available)
        {
            string[] sizes =
                [Words.Vertices(vertices), Words.Count(edges, "edge"), Words.Count(all, "partition")];
            string job = string.Join(", ", sizes.Where(size => size[0] != '0'));
            throw new InputException(file, line,
                $"this job ({job}) needs about {MemoryEstimate.InWords(needed)} of memory"
                + $"{(request.StreamEdges ? " on the coordinator" : "")}, "
                + $"but {MemoryEstimate.InWords(available)} is available"
                + ClusterHint(request, estimate, available));
        }
    }

    // Workers share the edges and nothing else, and each needs them all to make runs.
    private static string ClusterHint(InputRequest request, MemoryEstimate estimate, long available) =>
        estimate.Coordinator > available || estimate.WorkersNeeded(available) is not { } workers ? ""
        : $"; with --listen{(request.PlannedPartitions > 0 ? " and given partitions" : "")}, "
            + $"{Words.Count(workers, "worker")} of this size would do";
}
