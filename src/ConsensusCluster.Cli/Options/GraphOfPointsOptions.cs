using System.CommandLine;
using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>The options that say how points become a graph, and what to write of them.</summary>
internal sealed class GraphOfPointsOptions
{
    private readonly CountOption neighbours = new(
        "--neighbours",
        $"The size of each point's neighbourhood, itself included. Default: {new NeighbourOptions().Neighbours}.");

    private readonly Choice<PointMetric> metric = new(
        "--metric", "The distance between points.",
        ("euclidean", PointMetric.Euclidean), ("cosine", PointMetric.Cosine), ("correlation", PointMetric.Correlation));

    private readonly Option<string> saveGraph = new("--save-graph")
    {
        Description = "Write the weighted graph of the points' neighbours, from which --graph gives the same runs.",
        HelpName = "FILE.mtx",
    };

    private readonly Option<string> profiles = new("--profiles")
    {
        Description = "Write each cluster's size, its median of each feature and its count in each sample.",
        HelpName = "FILE",
    };

    private Option[] All => [neighbours, metric.Option, saveGraph, profiles];

    public void AddTo(Command command) => Array.ForEach(All, command.Options.Add);

    /// <summary>Adds what these options say to a job's settings.</summary>
    public RunSettings Apply(ParseResult parsed, RunSettings settings)
    {
        if (settings.Points is null && All.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } idle)
        {
            throw new UsageException($"{idle.Name} applies only to points: add --points FILE");
        }

        string? graph = parsed.GetValue(saveGraph);
        if (graph is not null && !graph.EndsWith(".mtx", StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException($"{saveGraph.Name} writes Matrix Market, so its name must end in .mtx: {graph}");
        }

        if (graph is not null && settings.Earlier.Within is not null)
        {
            throw new UsageException(
                $"with --within the graph has only some of the points, so leave out {saveGraph.Name}");
        }

        NeighbourOptions usual = settings.Job.Neighbours;
        return settings with
        {
            Job = settings.Job with
            {
                Neighbours = usual with
                {
                    Neighbours = neighbours.Read(parsed) ?? usual.Neighbours,
                    Metric = metric.Read(parsed) ?? usual.Metric,
                },
            },
            Output = settings.Output with { Profiles = parsed.GetValue(profiles), Graph = graph },
        };
    }
}
