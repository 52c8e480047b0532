namespace ConsensusCluster.Core;

/// <summary>All that a front end has read or was handed, on one numbering of the vertices.</summary>
internal sealed record JobInputs
{
    public EdgeSource? Graph { get; init; }

    /// <summary>Without a graph, the job joins them to their neighbours. With one, they lie behind it.</summary>
    public PointSet? Points { get; init; }

    public IReadOnlyList<NamedInput> Partitions { get; init; } = [];

    public Partition? Truth { get; init; }

    /// <summary>The sample of each vertex, if there are several.</summary>
    public Annotation? Samples { get; init; }

    /// <summary>An earlier result or annotation, whose numbers the clusters are to keep.</summary>
    public Annotation? Match { get; init; }

    /// <summary>An earlier result, of which the job divides <see cref="Clusters"/> and keeps the rest.</summary>
    public Annotation? Within { get; init; }

    /// <summary>Labels of <see cref="Within"/>.</summary>
    public IReadOnlyList<string> Clusters { get; init; } = [];

    /// <summary>
    /// What reading found. It may grow until the job ends, as edges that stayed in their file are read.
    /// </summary>
    public IEnumerable<Finding> Findings { get; init; } = [];

    public long UnclusteredLabels { get; init; }

    /// <summary>It may hold the time of reading already.</summary>
    public PhaseClock Clock { get; init; } = new();

    public int VertexCount =>
        Graph?.Order ?? Points?.Count ?? (Partitions.Count > 0 ? Partitions[0].Partition.VertexCount : 0);

    /// <summary>Refuses what a scan cannot take, so that a front end can do so before it reads anything.</summary>
    public static void CheckForScan(bool hasGraph, bool hasPartitions)
    {
        if (hasPartitions)
        {
            throw Refusal.Of($"a scan makes its own runs; give partitions to {Setting.Command("run")}");
        }

        if (!hasGraph)
        {
            throw Refusal.Of($"nothing to scan: give {Setting.Option("graph")} or {Setting.Option("points")}");
        }
    }

    /// <summary>Refuses inputs that do not belong together, before any long work.</summary>
    public void Check(JobOptions options)
    {
        Setting within = Setting.Option("within");
        if (options.Scan is not null)
        {
            CheckForScan(hasGraph: Graph is not null || Points is not null, hasPartitions: Partitions.Count > 0);
        }

        if (Within is { Codes.Length: int labels } && labels != VertexCount)
        {
            throw Refusal.Of($"{within} has {Words.Count(labels, "label")} for {Words.Vertices(VertexCount)}");
        }

        if (Points is { Count: int points } && points != VertexCount)
        {
            throw Refusal.Of($"there are {Words.Count(points, "point")} for {Words.Vertices(VertexCount)}");
        }

        if (Match is not null)
        {
            ClusterMatch.Check(Match, VertexCount);
        }
    }
}
