using System.Globalization;

namespace ConsensusCluster.Formats;

/// <summary>Bounds on input, far above real use, that keep a damaged file from exhausting the machine.</summary>
internal static class Limits
{
    public const int Vertices = 500_000_000;
    public const int Partitions = 100_000;
    public const int LineBytes = 256 << 20;
    public const int LinesInField = 100;
    public const int Nesting = 64;

    private const double BytesPerEdge = 12, BytesPerLabel = 8, BytesPerVertex = 100;

    /// <summary>Refuses a job that is past the limits or cannot fit in memory, before anything of its size is allocated.</summary>
    public static void CheckSize(InputRequest request, string file, long line, long vertices, long edges, int partitions)
    {
        if (vertices > Vertices)
        {
            throw new InputException(file, line, $"{Wording.Vertices(vertices)} are more than the limit of {Wording.Vertices(Vertices)}");
        }

        if (partitions > Partitions)
        {
            throw new InputException(file, line, $"there are more than the limit of {Wording.Count(Partitions, "partition")}");
        }

        long all = (long)partitions + request.PlannedPartitions;
        double needed = (edges * BytesPerEdge) + (vertices * (BytesPerVertex + (all * BytesPerLabel)));
        long available = request.MemoryLimit ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available)
        {
            string[] sizes = [Wording.Vertices(vertices), Wording.Count(edges, "edge"), Wording.Count(all, "partition")];
            string job = string.Join(", ", sizes.Where(size => size[0] != '0'));
            throw new InputException(file, line, $"this job ({job}) needs about {Size(needed)} of memory, but {Size(available)} is available");
        }
    }

    private static string Size(double bytes) => bytes >= 1e9
        ? string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e9:N1} GB")
        : string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e6:N0} MB");
}
