using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>The files of a network that changes, and how to read them.</summary>
/// <param name="Files">Edge lists with a time column, or a graph for each slice.</param>
/// <param name="Reading">How to read a graph, and the truth.</param>
internal sealed record TimelineRequest(IReadOnlyList<string> Files, InputRequest Reading)
{
    /// <summary>The column of times, by name or by number from 1.</summary>
    public string? Time { get; init; }

    public string? Slice { get; init; }

    public bool IsFileForEachSlice => Files.Count > 1 && Time is null && Slice is null;
}

/// <summary>A network that changes, with the user's ids.</summary>
internal sealed record LoadedTimeline(Timeline Timeline, VertexIds Ids, bool IsFromFiles)
{
    public TimedLabels? Truth { get; init; }

    public IReadOnlyList<Finding> Findings { get; init; } = [];
}

/// <summary>Reads a network that changes.</summary>
internal static class TimelineLoader
{
    /// <exception cref="InputException">A file is missing or faulty.</exception>
    /// <exception cref="ArgumentException">The width of a slice does not suit the times.</exception>
    public static LoadedTimeline Load(TimelineRequest request, CancellationToken cancellation = default)
    {
        List<Finding> findings = [];
        (Timeline timeline, VertexIds ids) = request.IsFileForEachSlice
            ? SliceFiles.Read(request, findings, cancellation)
            : ReadTimed(request, findings, cancellation);
        var loaded = new LoadedTimeline(timeline, ids, request.IsFileForEachSlice) { Findings = findings };
        return request.Reading.Truth is null
            ? loaded
            : loaded with { Truth = TimedTruthReader.Read(request, loaded, findings, cancellation) };
    }

    private static (Timeline, VertexIds) ReadTimed(
        TimelineRequest request, List<Finding> findings, CancellationToken cancellation)
    {
        // A faulty width should not wait for a long read.
        _ = request.Slice is null ? null : SliceWidth.Parse(request.Slice);
        var reader = new TimedEdgeReader(request, findings, cancellation);
        foreach (string file in request.Files)
        {
            reader.Read(file);
        }

        (TimedEdges edges, VertexIds ids) = reader.Finish();
        return (Timeline.FromEdges(edges, request.Slice), ids);
    }
}
