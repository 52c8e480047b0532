using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>What a job asks of each worker's memory, from its first step on a graph to its last.</summary>
/// <param name="Sizes">The job.</param>
/// <param name="Holders">The entities that hold a share of its edges.</param>
internal sealed record WorkerNeeds(MemoryEstimate Sizes, int Holders)
{
    public bool MakesRuns { get; init; }

    /// <summary>The values of the points whose valleys it tests.</summary>
    public long TestedValues { get; init; }

    private double ForNeighbours { get; init; }

    /// <summary>For a job on points. Their edges are not known yet, so it counts the most that there can be.</summary>
    public static WorkerNeeds ForPoints(PointSet points, NeighbourOptions options, int inputCount, int holders)
    {
        // The points come as a parcel, which is garbage by the time that the index is built.
        double values = (double)sizeof(float) * points.Values.Length;
        double index = NeighbourSearch.BytesOfIndex(points.Count, points.Dimensions);
        return new WorkerNeeds(new MemoryEstimate(points.Count, 0, inputCount).Joining(points, options), holders)
        {
            MakesRuns = true,
            ForNeighbours = default(MemoryEstimate).Worker(0) + values + Math.Max(values, index),
        };
    }

    /// <summary>Why a worker of this much memory will not do as one of so many; null if it will.</summary>
    public string? Objection(string node, long memory, int workers)
    {
        double needed = Bytes(workers, threads: 1);
        if (needed <= memory)
        {
            return null;
        }

        string remedy = !MakesRuns && Sizes.WorkersNeeded(memory) is int enough
            ? $"{enough:N0} workers of that size would do, given as many --shards or more"
            : $"each holds all the {(MakesRuns ? "edges to make runs" : "vertices")}, so give it more";
        return $"worker {node} needs about {MemoryEstimate.InWords(needed)} of memory for its part of this job, "
            + $"but has {MemoryEstimate.InWords(memory)}; {remedy}";
    }

    /// <summary>How many of its threads a worker can make runs on at once.</summary>
    public int RunsAtOnce(long memory, int workers, int threads) =>
        Math.Max(1, MemoryPlan.MostThreads(threads, count => Bytes(workers, count), memory));

    private double Bytes(int workers, int threads)
    {
        double part = (double)Parallelism.SliceCount(Holders, Math.Max(1, workers)) / Holders;

        // They come as a stripe and a parcel, and stay as points.
        double forValleys = (2 + part) * sizeof(float) * TestedValues;
        return Math.Max(Sizes.Worker(part, MakesRuns ? threads : 0) + forValleys, ForNeighbours);
    }
}
