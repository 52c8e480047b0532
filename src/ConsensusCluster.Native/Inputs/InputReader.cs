using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>Turns the arrays of a request into the inputs of a job. It takes its options when it is made.</summary>
internal sealed class InputReader
{
    private static readonly string[] OptionsOfPoints = ["features", "arcsinh", "neighbours", "metric"];

    private readonly Request request;
    private readonly Language language;
    private readonly List<Finding> findings = [];
    private readonly LabelReader labels;
    private readonly EdgeRules edgeRules;
    private readonly string[]? features;
    private readonly double? cofactor;
    private readonly bool standardize;

    public InputReader(Request request, UserOptions options, Language language, bool makesRuns)
    {
        (this.request, this.language) = (request, language);
        Names = new VertexNames(request.Vertices, request.Ids, language.FirstPosition);
        labels = new LabelReader(Names, options.OneOf("missing", "alone", "absent", "label", "error"), findings);
        edgeRules = EdgeRules.Of(options, makesRuns);
        (features, cofactor) = (options.Texts("features"), options.Real("arcsinh"));
        standardize = options.Flag("standardize");
        string? idle = standardize ? "standardize" : OptionsOfPoints.FirstOrDefault(options.Has);
        if (request.Points is null && idle is not null)
        {
            throw Refusal.Of($"{Setting.Option(idle)} applies to {Setting.Option("points")}, and none were given");
        }
    }

    public VertexNames Names { get; }

    public JobInputs Read(Parallelism parallelism)
    {
        if (request.Vertices is <= 0 or > VertexNames.Most)
        {
            throw Refusal.Of($"a job needs 1 to {VertexNames.Most:N0} vertices, not {request.Vertices:N0}");
        }

        // The rows of a graph alone can fill the heap, and then not even the runtime has room to go on.
        MemoryPlan.Threads(new MemoryEstimate(request.Vertices, 0, 0), 1);
        var clock = new PhaseClock();
        return clock.Time("load", () => new JobInputs
        {
            Graph = request.Graph is null
                ? null
                : new GraphReader(request.Graph, edgeRules, Names).Read(parallelism, findings),
            Points = ReadPoints(parallelism),
            Partitions = labels.ReadPartitions(request.Partitions ?? [], parallelism),
            UnclusteredLabels = labels.UnclusteredLabels,
            Truth = request.Truth is null ? null : labels.ReadTruth(request.Truth),
            Samples = Annotate(request.Samples, "samples"),
            Match = Annotate(request.Match, "match"),
            Within = Annotate(request.Within, "restrict_to"),
            Clusters = request.Clusters ?? [],
            Findings = findings,
            Clock = clock,
        });
    }

    private Annotation? Annotate(LabelArrays? given, string title) =>
        given is null ? null : labels.ReadAnnotation(given, title);

    private PointSet? ReadPoints(Parallelism parallelism)
    {
        PointSet? points = request.Points?.Read(Names.Count, features, language.FirstPosition, parallelism, findings);
        if (points is not null && cofactor is not null)
        {
            points = PointTransforms.Arcsinh(points, cofactor.Value, parallelism);
            findings.Add(InputFindings.Transformed(cofactor.Value));
        }

        if (points is not null && standardize)
        {
            points = PointTransforms.Standardize(points, parallelism);
            findings.Add(InputFindings.Standardized());
        }

        return points;
    }
}
