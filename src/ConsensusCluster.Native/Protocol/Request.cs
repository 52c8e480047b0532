using System.Text.Json;
using System.Text.Json.Serialization;

namespace ConsensusCluster.Native;

/// <summary>What a front end asks for. README.md, beside the project, describes it.</summary>
internal sealed record Request
{
    public required string Call { get; init; }

    /// <summary><c>python</c> or <c>r</c>.</summary>
    public required string Language { get; init; }

    public Dictionary<string, JsonElement>? Options { get; init; }

    public int Vertices { get; init; }

    /// <summary>The user's name of each vertex, if they have any.</summary>
    public string[]? Ids { get; init; }

    /// <summary>What the user calls the data, for the title of a report.</summary>
    public string? Title { get; init; }

    public GraphArrays? Graph { get; init; }

    public PointArrays? Points { get; init; }

    public LabelArrays[]? Partitions { get; init; }

    public LabelArrays? Truth { get; init; }

    public LabelArrays? Samples { get; init; }

    public LabelArrays? Match { get; init; }

    /// <summary>The earlier result of which <see cref="Clusters"/> are to be divided.</summary>
    public LabelArrays? Within { get; init; }

    public string[]? Clusters { get; init; }

    /// <summary>For <c>track</c>: the time of each edge of <see cref="Graph"/>, a list of pairs.</summary>
    public TimeArrays? Times { get; init; }

    /// <summary>For <c>track</c>, in place of those: a graph for each slice.</summary>
    public GraphArrays[]? Graphs { get; init; }

    public string[]? SliceNames { get; init; }

    /// <summary>When each label of <see cref="Truth"/> holds, if not throughout.</summary>
    public TimeArrays? TruthTimes { get; init; }

    /// <summary>Whether the outcome is to be kept for a report, under a ticket.</summary>
    public bool Keep { get; init; }

    /// <summary>The outcome that a report or a picture is to show.</summary>
    public string? Ticket { get; init; }

    public static Request Parse(string json) => JsonSerializer.Deserialize(json, RequestJson.Default.Request)!;
}

[JsonSerializable(typeof(Request))]
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow)]
internal sealed partial class RequestJson : JsonSerializerContext;
