using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>What Python asks for: one of <see cref="Find"/>, <see cref="Scan"/> and <see cref="Search"/>.</summary>
internal sealed record Request(
    int Vertices,
    GraphArrays? Graph,
    LabelArray[] Partitions,
    LabelArray? Truth,
    int Threads,
    long Seed,
    int? Runs,
    int? MinSize,
    bool Bound,
    bool KeepPartitions,
    FindRequest? Find,
    ScanRequest? Scan,
    SearchRequest? Search)
{
    public static Request Parse(string json) => JsonSerializer.Deserialize(json, RequestJson.Default.Request)!;

    public JsonObject Run(LentArrays arrays, IProgress<PipelineEvent> progress, CancellationToken cancellation)
    {
        var json = new ResultJson(arrays, KeepPartitions);
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = Threads > 0 ? Threads : Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        PipelineOptions? options = Find is null ? null : OptionsOf(Find);
        Graph? graph = Graph?.Build(Vertices, parallel);
        if (Scan is not null)
        {
            return json.Of(ScaleScan.Run(graph!, OptionsOf(Scan), null, progress, cancellation));
        }

        var inputs = new NamedInput[Partitions.Length];
        Parallel.For(0, inputs.Length, parallel, i =>
            inputs[i] = new(Partitions[i].Name, Partitions[i].Read(Vertices)));
        if (Search is null)
        {
            return json.Of(ConsensusPipeline.Run(graph, inputs, options, null, progress, cancellation));
        }

        var ensemble = new Ensemble(inputs.Select(input => input.Partition), Threads);
        var search = new ConsensusOptions { Threads = Threads, MaxRounds = Search.MaxRounds };
        return json.Of(Consensus.Find(graph, ensemble, search, new RoundRelay(progress), cancellation));
    }

    private PipelineOptions OptionsOf(FindRequest find) => new()
    {
        Search = new ConsensusOptions
        {
            Threads = Threads,
            Refine = find.Refine,
            Merges = find.Merges,
            Agreement = find.Agreement,
            MaxRounds = find.MaxRounds,
        },
        Runs = DetectionPlan.Parse(find.Detect, Runs ?? DetectionPlan.DefaultRuns, Seed),
        Seed = Seed,
        Method = find.Method,
        GroupAutomatically = find.GroupAutomatically,
        GroupThreshold = find.GroupThreshold,
        MinSize = MinSize,
        Bound = Bound,
        Halves = find.Halves,
        Truth = Truth?.Read(Vertices),
    };

    private ScanOptions OptionsOf(ScanRequest scan) => new()
    {
        Resolutions = scan.Resolutions,
        Clusters = scan.Clusters,
        Runs = Runs ?? DetectionPlan.DefaultRuns,
        Seed = Seed,
        MinSize = MinSize,
        Bound = Bound,
        Truth = Truth?.Read(Vertices),
        Threads = Threads,
    };

    private sealed class RoundRelay(IProgress<PipelineEvent> progress) : IProgress<RoundReport>
    {
        public void Report(RoundReport value) => progress.Report(new RoundFinished(value, null));
    }
}

internal sealed record FindRequest(
    string[] Detect,
    ConsensusMethod Method,
    bool GroupAutomatically,
    double? GroupThreshold,
    bool Refine,
    bool Merges,
    decimal Agreement,
    int? MaxRounds,
    bool Halves);

internal sealed record ScanRequest(double[]? Resolutions, int? Clusters);

/// <summary>The labels alone, for pamcon's call. Confidence and the bound can take as long as the search.</summary>
internal sealed record SearchRequest(int MaxRounds);

/// <summary>A partition in the caller's memory.</summary>
/// <param name="Name">What the caller calls it.</param>
/// <param name="Address">An int32 for each vertex, negative where it has no label.</param>
/// <param name="Partial">Whether a vertex without a label is absent, and not alone.</param>
internal sealed record LabelArray(string Name, long Address, bool Partial)
{
    public unsafe Partition Read(int vertices)
    {
        var labels = new ReadOnlySpan<int>((int*)Address, vertices);
        return Partial ? Partition.FromPartialLabels(labels) : Partition.FromLabels(labels);
    }
}

[JsonSerializable(typeof(Request))]
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    UseStringEnumConverter = true)]
internal sealed partial class RequestJson : JsonSerializerContext;
