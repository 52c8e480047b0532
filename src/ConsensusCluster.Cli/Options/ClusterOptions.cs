using System.CommandLine;
using ConsensusCluster.Distributed;

namespace ConsensusCluster.Cli;

/// <summary>The options that say where the work runs.</summary>
internal sealed class ClusterOptions
{
    private readonly Option<bool> inProcess = new("--in-process") { Description = "Run the same search without Akka." };
    private readonly CountOption shards = new(
        "--shards", "How many vertex ranges to share out. Default: 4 for each worker, or 2.", ClusterHost.MostShards);
    private readonly CountOption workers =
        new("--workers", "With --listen: how many workers to wait for. Default: 1.", ClusterHost.MostShards);
    private readonly Option<string> checkpoint = new("--checkpoint")
    {
        Description = "Save the neighbour graph, each run and each round here, and resume from what is here.",
        HelpName = "DIR",
    };
    private readonly NetworkOptions network = new("Let workers join at this address, and give them the work.");

    public void AddTo(Command command)
    {
        command.Options.Add(inProcess);
        command.Options.Add(shards);
        command.Options.Add(workers);
        network.AddTo(command);
        command.Options.Add(checkpoint);
    }

    public ClusterSettings Read(ParseResult parsed)
    {
        var settings = new ClusterSettings
        {
            InProcess = parsed.GetValue(inProcess),
            Shards = shards.Read(parsed) ?? 0,
            Workers = workers.Read(parsed) ?? 0,
            Checkpoint = NetworkOptions.ReadPath(parsed, checkpoint),
            Network = network.Read(parsed),
        };
        return settings switch
        {
            { InProcess: true } and ({ Shards: > 0 } or { Network.Listen: not null }) =>
                throw new UsageException(
                    "--in-process runs without a cluster, so it takes neither --shards nor --listen"),
            { Network.Listen: null }
                and ({ Workers: > 0 }
                    or { Network: { Advertise: not null } or { Tls: not null } or { Insecure: true } }) =>
                throw new UsageException("--workers, --advertise, --tls and --insecure need --listen HOST:PORT"),
            _ => settings,
        };
    }
}

/// <summary>Where the work runs. The default is a single-node cluster.</summary>
internal sealed record ClusterSettings
{
    public bool InProcess { get; init; }

    /// <summary>The number of vertex ranges, or 0 to leave it to the host.</summary>
    public int Shards { get; init; }

    public int Workers { get; init; }

    public string? Checkpoint { get; init; }

    public NetworkSettings Network { get; init; } = new();
}
