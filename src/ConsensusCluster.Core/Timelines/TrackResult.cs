namespace ConsensusCluster.Core;

/// <summary>What <see cref="Tracking.Run"/> found.</summary>
public sealed class TrackResult
{
    internal TrackResult()
    {
    }

    /// <summary>The memory, given or chosen.</summary>
    public double Memory { get; internal init; }

    /// <summary>The resolution, given or chosen.</summary>
    public double Resolution { get; internal init; }

    /// <summary>The clusters of each slice, in the order of time.</summary>
    public IReadOnlyList<TrackedSlice> Slices { get; internal init; } = [];

    /// <summary>Births, deaths, splits and merges, in the order of time.</summary>
    public IReadOnlyList<TrackEvent> Events { get; internal init; } = [];

    /// <summary>The core: groups of vertices that no slice parts, the largest first.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Core { get; internal init; } = [];

    /// <summary>What the user should know.</summary>
    public IReadOnlyList<Finding> Findings { get; internal init; } = [];

    internal PhaseClock Clock { get; init; } = new();
}

/// <summary>The consensus of one slice.</summary>
/// <param name="Time">The slice's name.</param>
/// <param name="Vertices">The vertices that have an edge in it, ascending.</param>
/// <param name="Clusters">The cluster of each, under a number that lasts from slice to slice.</param>
/// <param name="Confidence">The confidence of each, as <see cref="Assessment.Confidence"/> defines it.</param>
public sealed record TrackedSlice(
    string Time, ReadOnlyMemory<int> Vertices, ReadOnlyMemory<int> Clusters, ReadOnlyMemory<double> Confidence)
{
    /// <summary>The number of its own edges.</summary>
    public int EdgeCount { get; init; }

    /// <summary>The number of its clusters.</summary>
    public int ClusterCount { get; init; }

    /// <summary>Its clusters against <see cref="TrackOptions.Truth"/>, if that labels its vertices.</summary>
    public PartitionDistances? Accuracy { get; init; }
}

/// <summary>A change from one slice to the next.</summary>
/// <param name="Slice">The position of the later slice.</param>
/// <param name="Kind">What happened.</param>
/// <param name="Before">The clusters concerned in the earlier slice.</param>
/// <param name="After">Those in the later slice.</param>
/// <param name="Vertices">How many vertices the later ones have, or for a death the earlier one.</param>
public sealed record TrackEvent(
    int Slice, ChangeKind Kind, IReadOnlyList<int> Before, IReadOnlyList<int> After, int Vertices);

/// <summary>A memory and a resolution have been tried on hidden edges.</summary>
/// <param name="Memory">The memory.</param>
/// <param name="Resolution">The resolution.</param>
/// <param name="Score">The nats that their communities save on each hidden edge; 0 is chance.</param>
public sealed record SettingTried(double Memory, double Resolution, double Score) : PipelineEvent;

/// <summary>The memory and the resolution are settled, and the slices begin.</summary>
/// <param name="Memory">The memory.</param>
/// <param name="Resolution">The resolution.</param>
public sealed record TrackingBegan(double Memory, double Resolution) : PipelineEvent;

/// <summary>A slice has its consensus.</summary>
/// <param name="Slice">The slice.</param>
/// <param name="Finished">How many are done.</param>
/// <param name="Count">How many there will be.</param>
public sealed record SliceFinished(TrackedSlice Slice, int Finished, int Count) : PipelineEvent;
