using System.CommandLine;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>
/// All the options that <c>run</c> and <c>scan</c> share: what to read, what to write and where to work.
/// </summary>
internal sealed class SharedOptions
{
    private readonly InputOptions input = new();
    private readonly PointOptions points = new();
    private readonly GraphOfPointsOptions graphOfPoints = new();
    private readonly EarlierOptions earlier = new();
    private readonly OutputOptions output = new();
    private readonly CountOption threads = CountOption.Threads();
    private readonly ClusterOptions cluster = new();

    /// <summary>
    /// Adds the options in the order of the help: inputs and outputs, the command's own, then the rest.
    /// </summary>
    public void AddTo(Command command, Action addOwn)
    {
        points.AddTo(command);
        graphOfPoints.AddTo(command);
        input.AddTo(command);
        output.AddTo(command);
        addOwn();
        earlier.AddTo(command);
        command.Options.Add(threads);
        cluster.AddTo(command);
        LogOptions.AddTo(command);
    }

    public RunSettings Read(ParseResult parsed)
    {
        InputRequest request = input.Read(parsed);
        var settings = new RunSettings
        {
            Input = request,
            Points = points.Read(parsed, request),
            Earlier = earlier.Read(parsed),
            Output = output.Read(parsed),
            Job = new JobOptions { Threads = threads.Read(parsed) ?? 0 },
            Cluster = cluster.Read(parsed),
        };
        return settings is { Points: not null, Input.Graph: not null }
            ? throw new UsageException("give --points or --graph, not both: the graph is made from the points")
            : graphOfPoints.Apply(parsed, settings);
    }
}
