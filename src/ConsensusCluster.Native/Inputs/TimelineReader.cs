using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>
/// Makes a <see cref="Timeline"/> of timed edges, or of a graph for each slice. Its vertices are in the natural order
/// of their names, as the command has them, since the search breaks ties by number.
/// </summary>
internal sealed class TimelineReader
{
    private readonly Request request;
    private readonly EdgeRules rules;
    private readonly string? width;
    private readonly VertexNames callersNames;
    private readonly int[] numbers;

    public TimelineReader(Request request, UserOptions options, Language language)
    {
        (this.request, rules, width) = (request, EdgeRules.Of(options, makesRuns: true), options.TextOrNumber("slice"));
        callersNames = new VertexNames(request.Vertices, request.Ids, language.FirstPosition);
        CallersVertices = callersNames.InNaturalOrder();
        numbers = Sequence.UpTo(request.Vertices);
        Array.Sort([.. CallersVertices], numbers);
        string[] ids = Array.ConvertAll(CallersVertices, vertex => callersNames[vertex]);
        Names = new VertexNames(ids.Length, ids, language.FirstPosition);
    }

    /// <summary>The caller's number of each vertex of the timeline.</summary>
    public int[] CallersVertices { get; }

    public VertexNames Names { get; }

    public List<Finding> Findings { get; } = [];

    private string[] SliceNames => request.SliceNames
        ?? [.. request.Graphs!.Select((_, slice) => slice.ToString(CultureInfo.InvariantCulture))];

    public Timeline Read(Parallelism parallelism)
    {
        if (request.Graphs is null)
        {
            return Timeline.FromEdges(ReadEdges(request.Graph!, request.Times!), width);
        }

        if (width is not null)
        {
            throw Refusal.Of($"{Setting.Option("slice")} cuts a table of edges, and each graph is a slice already");
        }

        List<Finding> ofGraphs = [];
        TimeSlice[] slices = [.. request.Graphs.Zip(SliceNames, (arrays, name) =>
        {
            List<Finding> own = [];
            int[] vertices = arrays.Numbers?.Span<int>().ToArray() ?? Sequence.UpTo(arrays.Rows);
            var names = new VertexNames(arrays.Rows, Array.ConvertAll(vertices, vertex => callersNames[vertex]), 0);
            Graph graph = new GraphReader(arrays with { Numbers = null }, rules, names).Read(parallelism, own);
            ofGraphs.AddRange(own.Select(finding => finding.About($"slice {name}")));
            return TimeSlice.Of(graph, Sequence.Gather(numbers, vertices));
        })];

        // The graphs of one series mostly give the same findings.
        Findings.AddRange(ofGraphs.DistinctBy(finding => finding.Code));
        return Timeline.FromSlices(Names.Count, slices, SliceNames);
    }

    /// <summary>Labels of vertices that the network lacks are passed over.</summary>
    public TimedLabels? ReadTruth()
    {
        if (request.Truth is not { } truth)
        {
            return null;
        }

        int[] labels = (truth with { Name = "the truth" }).Annotate(missingIsLabel: false).Codes.ToArray();
        int[] vertices = truth.Ids is null ? numbers : Array.ConvertAll(truth.Ids, Names.Find);
        if (labels.Length != vertices.Length)
        {
            throw Refusal.Of($"the truth has {labels.Length:N0} labels for {Words.Vertices(vertices.Length)}");
        }

        double[] times = request.Graphs is null
            ? request.TruthTimes?.Read().Times ?? []
            : request.TruthTimes?.Find(SliceNames) ?? [];
        int[] rows = [.. Enumerable.Range(0, vertices.Length).Where(row => vertices[row] >= 0)];
        return new TimedLabels(Sequence.Gather(vertices, rows), Sequence.Gather(labels, rows))
        {
            Times = times.Length == 0 ? times : Array.ConvertAll(rows, row => times[row]),
        };
    }

    private TimedEdges ReadEdges(GraphArrays edges, TimeArrays givenTimes)
    {
        edges.CheckLengths();
        Findings.AddRange(rules.JudgeNames(edges.Attributes, null) is { } finding ? [finding] : []);
        (double[] times, bool areDates) = givenTimes.Read();
        double[] weights = edges.Values?.Span<double>().ToArray() ?? [];
        int negative = weights.Count(weight => weight < 0);
        if (negative > 0)
        {
            Findings.Add(rules.KeepWeights && !rules.DropNegative
                ? throw Refusal.Of(InputFindings.NegativeWeight)
                : InputFindings.NegativeWeights(negative, rules.DropNegative));
        }

        int[] rows = [.. Enumerable.Range(0, times.Length)
            .Where(row => negative == 0 || !rules.DropNegative || !(weights[row] < 0))];
        return new TimedEdges(Names.Count, Ends(edges.Sources!), Ends(edges.Targets!), Pick(times))
        {
            Weights = rules.KeepWeights && weights.Length > 0 ? Pick(weights) : default,
            TimesAreDates = areDates,
        };

        double[] Pick(double[] values) => Array.ConvertAll(rows, row => values[row]);

        int[] Ends(ForeignArray ends) => Sequence.Gather(numbers, Sequence.Gather(ends.Span<int>().ToArray(), rows));
    }
}
