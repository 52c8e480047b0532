namespace ConsensusCluster.Core;

/// <summary>Describes a job to the <see cref="MemoryPlan"/>, before its first step.</summary>
internal static class JobMemory
{
    // A scan of a graph alone climbs up to about so many octaves, a small one as many half octaves too.
    private const int Octaves = 26;

    // A scale's consensus is kept with its labels spelt out. Testing boundaries takes a few arrays by vertex.
    private const double BytesPerConsensusLabel = 8, BoundaryBytesPerVertex = 40;

    /// <summary>The threads with which the job fits.</summary>
    /// <param name="job">Its inputs.</param>
    /// <param name="options">Its options.</param>
    /// <param name="hasWorkers">Whether other processes search neighbours, make the runs and hold the edges.</param>
    /// <exception cref="ArgumentException">It does not fit even with one.</exception>
    public static int Threads(JobInputs job, JobOptions options, bool hasWorkers)
    {
        MemoryEstimate sizes = Estimate(job, options) with { HasWorkers = hasWorkers };
        if (job.Partitions.Count > 0 && job.Partitions.All(input => input.Partition.VertexCount == job.VertexCount))
        {
            // Sampling the labels takes time, so it waits until the worst case does not fit.
            Partition[] given = [.. job.Partitions.Select(input => input.Partition)];
            sizes = sizes with { Variety = InputVariety.AtMost(given) };
            if (sizes.Runs == 0 && !MemoryPlan.FitsWithRoom(sizes, options.Threads))
            {
                sizes = sizes with { Variety = InputVariety.Sampled(given, job.Graph?.Loaded) };
            }
        }

        return MemoryPlan.Threads(sizes, options.Threads);
    }

    internal static MemoryEstimate Estimate(JobInputs job, JobOptions options)
    {
        int runs = options.Scan?.Runs ?? options.Run.PlannedRuns(job.Partitions.Count).Count;
        var sizes = new MemoryEstimate(job.VertexCount, job.Graph?.ExpectedEdges ?? 0, job.Partitions.Count + runs)
        {
            IsWeighted = job.Graph?.Loaded?.IsWeighted ?? false,
            Runs = runs,
            LoneVertices = LoneVertices(job),
        };
        sizes = job is { Graph: null, Points: { } points } ? sizes.Joining(points, options.Neighbours) : sizes;
        return options.Scan is { } scan ? Scanning(sizes, scan, hasPoints: job.Points is not null) : sizes;
    }

    private static long LoneVertices(JobInputs job)
    {
        long withoutEdges = job.Graph?.Loaded is { } graph ? job.VertexCount - (2 * graph.EdgeCount) : 0;
        long aloneInInputs = job.Partitions.Sum(input => (long)input.Partition.Codes.AloneCount);
        return Math.Clamp(
            Math.Max(withoutEdges, 2 * aloneInInputs / Math.Max(1, job.Partitions.Count)), 0, job.VertexCount);
    }

    private static MemoryEstimate Scanning(MemoryEstimate sizes, ScanOptions scan, bool hasPoints)
    {
        if (hasPoints && scan is { Plain: false, Resolutions: null })
        {
            // The runs of one resolution, a coarsened copy of each, and a fine run of wide labels.
            return sizes with
            {
                Runs = (2 * scan.Runs) + 4,
                KeptPerVertex = BoundaryBytesPerVertex,
                SearchesBetweenRuns = scan.Clusters is not null,
            };
        }

        int resolutions = scan.Resolutions?.Count ?? (Ladder.IsSmall(sizes.Edges) ? 2 * Octaves : Octaves);
        int made = scan.Resolutions is null ? Ladder.RunsToSurvey(sizes.Edges, scan.Runs) : scan.Runs;

        // Where memory is short, the survey keeps no more.
        int each = Math.Min(made, Lifetimes.RunsEach);
        return sizes with
        {
            Runs = ((long)resolutions * each) + (ScaleChoice.MostOffers * (scan.Runs - each)),
            KeptPerVertex = resolutions * BytesPerConsensusLabel,
            SearchesBetweenRuns = true,
        };
    }
}
