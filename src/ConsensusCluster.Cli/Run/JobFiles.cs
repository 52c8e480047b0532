using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Reads every file of a run or scan, onto one numbering of the vertices.</summary>
internal sealed class JobFiles : IDisposable
{
    private readonly RunSettings settings;
    private readonly CancellationToken cancellation;
    private readonly LoadedPoints? points;

    public JobFiles(RunSettings settings, CancellationToken cancellation)
    {
        (this.settings, this.cancellation, Options) = (settings, cancellation, settings.Job);
        InputRequest request = Request();
        points = settings.Points is null ? null : LoadPoints(settings.Points);
        Loaded = points is null ? InputLoader.Load(request, cancellation) : LoadBesidePoints(request, points.Ids);
        Findings.AddRange([.. points?.Findings ?? [], .. Loaded.Findings]);
        Inputs = new JobInputs
        {
            Graph = Loaded.Edges,
            Points = points?.Points ?? PointsBehindGraph(request),
            Samples = points?.Samples,
            Partitions = [.. Loaded.Partitions.Select(input => new NamedInput(input.Name, input.Partition))],
            Truth = ColumnOfPoints(request.Truth) is string column ? TruthIn(column) : Loaded.Truth,
            Match = ReadLabels(settings.Earlier.Match),
            Within = ReadLabels(settings.Earlier.Within),
            Clusters = settings.Earlier.Clusters,
            Findings = Findings,
            UnclusteredLabels = Loaded.UnclusteredLabels,
        };
    }

    public LoadedInputs Loaded { get; }

    public JobInputs Inputs { get; }

    /// <summary>The user's, with the metric of a graph whose points were found behind it.</summary>
    public JobOptions Options { get; private set; }

    public List<Finding> Findings { get; } = [];

    /// <summary>The files that a job reads besides those of its <see cref="InputRequest"/>.</summary>
    public static IEnumerable<string> OtherInputs(RunSettings settings) =>
    [
        .. settings.Points is null ? [] : PointLoader.FilesOf(settings.Points),
        .. settings.Earlier.Given.Select(given => PartitionPaths.SplitColumn(given)?.Path).OfType<string>(),
    ];

    public void Dispose() => (Loaded.Edges as IDisposable)?.Dispose();

    // As with --truth, a word that names no file and does not look like one is a column of the data.
    private static bool IsBareColumn(string given) => PartitionPaths.SplitColumn(given) is null
        && !given.Contains('/') && !given.Contains(':')
        && FileNames.Extension(given) is not (".csv" or ".tsv" or ".txt");

    private InputRequest Request()
    {
        int runs = Options.Scan?.Runs ?? Options.Run.Runs?.Count ?? 0;
        return settings.Input with
        {
            Threads = Options.Threads,
            KeepWeights = runs > 0,
            PlannedPartitions = runs,
            StreamEdges = runs == 0 && settings.Cluster.Network.Listen is not null,
        };
    }

    private LoadedPoints LoadPoints(PointRequest request)
    {
        IEnumerable<string?> labels = settings.Earlier.Given.Append(settings.Input.Truth).Select(ColumnOfPoints);
        return PointLoader.Load(
            request with { Threads = Options.Threads, LabelColumns = [.. labels.OfType<string>().Distinct()] },
            cancellation);
    }

    private LoadedInputs LoadBesidePoints(InputRequest request, VertexIds ids)
    {
        if (request.Columns.Count > 0 && request.Partitions.Count == 0)
        {
            throw new UsageException(
                "--columns picks from --partitions; to pick the features of points, use --features");
        }

        // The id column that the user named is that of the points.
        return InputLoader.Load(
            request with { Truth = ColumnOfPoints(request.Truth) is null ? request.Truth : null, IdColumn = null },
            ids,
            settings.Points!.Files is [string file] ? file : "the points",
            cancellation);
    }

    private PointSet? PointsBehindGraph(InputRequest request)
    {
        bool isWanted = Options.Scan is { Plain: false } || settings.Earlier.Within is not null;
        if (!isWanted || GraphRepresentation.Read(request, Loaded.Ids, cancellation) is not { } behind)
        {
            return null;
        }

        PointMetric metric = Enum.Parse<PointMetric>(behind.Metric, ignoreCase: true);
        Options = Options with { Neighbours = Options.Neighbours with { Metric = metric } };
        Findings.Add(Finding.Note("representation", $"took {behind.Key} as the points behind the graph"));
        return behind.Points;
    }

    private string? ColumnOfPoints(string? given)
    {
        if (given is null || settings.Points is null)
        {
            return null;
        }

        if (PartitionPaths.SplitColumn(given) is (string path, string column))
        {
            return settings.Points.Files is [string file] && FileIdentity.AreSame(path, file) ? column : null;
        }

        return IsBareColumn(given) ? given : null;
    }

    private Partition TruthIn(string column)
    {
        var truth = Partition.FromPartialLabels(points!.Labels[column].Codes.Span);
        if (truth.AbsentCount == truth.VertexCount)
        {
            throw Refusal.Of(InputFindings.TruthWithoutLabels);
        }

        if (truth.AbsentCount > 0)
        {
            Findings.Add(InputFindings.PartialTruth(truth.VertexCount - truth.AbsentCount, truth.VertexCount));
        }

        return truth;
    }

    private Annotation? ReadLabels(string? given)
    {
        if (given is null)
        {
            return null;
        }

        if (ColumnOfPoints(given) is string column)
        {
            return points!.Labels[column];
        }

        bool isInGraph = FileNames.Extension(settings.Input.Graph ?? "") == ".h5ad" && IsBareColumn(given);
        LoadedAnnotation read =
            AnnotationReader.Read(isInGraph ? $"{settings.Input.Graph}:{given}" : given, Loaded.Ids, cancellation);
        Findings.AddRange(read.Findings);

        // Labels whose vertices are all gone keep their numbers from new clusters.
        return read.Labels with { Levels = [.. read.Labels.Levels, .. read.LabelsElsewhere] };
    }
}
