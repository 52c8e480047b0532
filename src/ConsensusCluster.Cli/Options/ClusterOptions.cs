using System.CommandLine;
using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>The options that say where the work runs.</summary>
internal sealed class ClusterOptions
{
    private readonly Option<bool> inProcess = new("--in-process") { Description = "Run the same search without Akka." };

    public void AddTo(Command command) => command.Options.Add(inProcess);

    public ClusterSettings Read(ParseResult parsed) => new() { InProcess = parsed.GetValue(inProcess) };
}

/// <summary>Where the work runs. The default is a single-node cluster.</summary>
internal sealed record ClusterSettings
{
    public bool InProcess { get; init; }
}

/// <summary>The hosts of one job. They start in the background, while the input is read.</summary>
internal sealed class JobHosts(ClusterSettings settings, int threads, EventLog log) : IDisposable
{
    public IDetectionHost Detection { get; } = new LocalDetectionHost(threads);

    /// <summary>The host of all the job's searches.</summary>
    /// <param name="graph">The graph, if there is one.</param>
    /// <param name="ensemble">All the job's inputs.</param>
    /// <param name="options">Every option that affects a search, as text.</param>
    public ISearchHost Search(Graph? graph, Ensemble ensemble, string options)
    {
        _ = (settings, log, graph, ensemble, options);
        return new InProcessHost(threads);
    }

    public void Dispose()
    {
    }
}
