using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Logs what a running job reports, and saves its runs as soon as they are made.</summary>
internal sealed class ProgressLog(RunSettings settings, JobFiles files, EventLog log) : IProgress<PipelineEvent>
{
    private readonly LoadedInputs loaded = files.Loaded;
    private long tenthsOfNeighbours = -1;

    // A scan has hundreds of runs and rounds, which would bury its own lines.
    private bool IsScan => settings.Job.Scan is not null;

    /// <summary>Logs the notes on the inputs, and their size unless the edges are still to be counted.</summary>
    public void SayWhatWasRead()
    {
        log.Say(files.Findings);
        if (files.Inputs is { Graph: null, Points: PointSet points })
        {
            log.Write(
                "read",
                $"read {Words.Count(points.Count, "point")} of {Words.Count(points.Dimensions, "feature")}",
                ("vertices", points.Count), ("edges", 0), ("partitions", loaded.Partitions.Count),
                ("features", points.Dimensions));
        }
        else if (!loaded.IsStreamed)
        {
            SaySize(loaded.Graph?.EdgeCount);
        }
    }

    public void Report(PipelineEvent value)
    {
        switch (value)
        {
            case PhaseStarted started:
                log.Activity(ActivityOf(started.Phase));
                break;
            case EdgesCounted(long edges) when loaded.IsStreamed:
                files.Findings.AddRange(loaded.FindingsAfterReading(edges));
                log.Say(files.Findings);
                SaySize(edges);
                break;
            case ThreadsLimited(int threads, int asked):
                log.Write(
                    "threads", $"using {threads} of {asked} threads, so that the job fits in memory",
                    ("threads", threads));
                break;
            case FindingsMade made:
                log.Say(made.Findings);
                break;
            case NeighboursSearched(int done, int points):
                SayNeighbours(done, points);
                break;
            case GraphMade(Graph graph, double recall):
                log.Write(
                    "graph",
                    $"joined the points by {Words.Count(graph.EdgeCount, "edge")}, "
                        + $"with about {Words.Percent(recall)} of their true neighbours",
                    ("edges", graph.EdgeCount), ("neighbour_recall", recall));
                if (settings.Output.Graph is string path)
                {
                    MatrixMarketWriter.Write(path, graph);
                }

                break;
            case RunFinished(string name, int finished, int count):
                log.Progress(
                    isMinor: true,
                    "detected",
                    $"made {name} ({finished} of {count})",
                    ("run", name), ("finished", finished), ("runs", count));
                break;
            case RunsMade made:
                log.Progress(IsScan, "runs", $"made {Words.Count(made.Runs.Count, "run")}", ("runs", made.Runs.Count));
                settings.Saved?.Write(
                    [.. made.Runs.Select(run => new NamedPartition(run.Name, run.Partition))], IdsOfJob(), log);
                break;
            case InputsGrouped(double threshold, IReadOnlyList<int> sizes):
                log.Write(
                    "groups",
                    $"{Words.Count(sizes.Count, "group")} at distance {threshold:0.###}; "
                        + $"the largest has {sizes[0]} of {Words.Count(sizes.Sum(), "input")}",
                    ("threshold", threshold), ("sizes", sizes));
                break;
            case RoundFinished round:
                RoundLine.Write(log, round.Report, round.Group, isMinor: IsScan);
                break;
            case ScaleMeasured(double resolution, int runs, int clusters, double stability):
                log.Write(
                    "scale",
                    $"resolution {resolution}: {Words.Count(clusters, "cluster")} from {runs} runs, "
                        + $"stability {stability:F2}",
                    ("resolution", resolution), ("runs", runs), ("clusters", clusters),
                    ("stability", Math.Round(stability, 4)));
                break;
        }
    }

    // The search reports thousands of times, and a line for each tenth is enough.
    private void SayNeighbours(int done, int points)
    {
        long tenth = 10L * done / points;
        if (tenth != tenthsOfNeighbours)
        {
            tenthsOfNeighbours = tenth;
            string text = $"found the neighbours of {done:N0} of {Words.Count(points, "point")}";
            log.Activity("finding neighbours");
            log.Progress(isMinor: true, "neighbours_found", text, ("done", done), ("points", points));
        }
    }

    private void SaySize(long? edges)
    {
        (int vertices, int partitions) = (loaded.Ids.Count, loaded.Partitions.Count);
        string graph = edges is null ? "no graph" : $"{edges:N0} edges";
        log.Write(
            "read",
            $"read {vertices:N0} vertices"
                + (IsScan ? $" and {graph}" : $", {graph} and {Words.Count(partitions, "partition")}"),
            ("vertices", vertices), ("edges", edges ?? 0), ("partitions", partitions));
    }

    // With --within, the runs have the chosen vertices alone.
    private VertexIds IdsOfJob() => files.Inputs is { Within: Annotation within } inputs
        ? VertexIds.FromNames(new Subclustering(within, inputs.Clusters).Vertices.Select(vertex => loaded.Ids[vertex]))
        : loaded.Ids;

    private string ActivityOf(PipelinePhase phase) => phase switch
    {
        PipelinePhase.Detect =>
            IsScan ? "making runs" : $"making {Words.Count(settings.Job.Run.Runs!.Count, "partition")}",
        PipelinePhase.Load => "loading the edges",
        PipelinePhase.Solve => "searching",
        _ => "assessing",
    };
}
