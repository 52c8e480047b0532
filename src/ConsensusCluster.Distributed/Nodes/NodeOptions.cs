using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Receives a node's events, from any thread.</summary>
/// <param name="name">The kind of event, as docs/cluster.md lists them.</param>
/// <param name="message">The event in words.</param>
/// <param name="fields">Its figures and names, each under a key.</param>
public delegate void ClusterLog(string name, string message, params (string Key, object Value)[] fields);

/// <summary>How a coordinator or a worker runs.</summary>
public sealed record NodeOptions
{
    /// <summary>Where to accept connections. A coordinator without one is a single node and opens no port.</summary>
    public HostPort? Listen { get; init; }

    /// <summary>
    /// The address that other nodes dial, where it differs from <see cref="Listen"/>. Port 0 keeps the port.
    /// </summary>
    public HostPort? Advertise { get; init; }

    /// <summary>The certificates for mutual TLS, or null for plain TCP.</summary>
    public NodeCertificates? Certificates { get; init; }

    /// <summary>Allows plain TCP beyond loopback.</summary>
    public bool Insecure { get; init; }

    /// <summary>The time limits, and any of Akka's own settings.</summary>
    public NodeSettings Settings { get; init; } = NodeSettings.Default;

    /// <summary>The most threads that compute at once; 0 means one for each core.</summary>
    public int Threads { get; init; }

    /// <summary>The folder under which a worker may read a job's graph file itself, or null.</summary>
    public string? DataFolder { get; init; }

    /// <summary>Passes Akka's own log on, as "akka" events.</summary>
    public bool Verbose { get; init; }

    /// <summary>Hears what the node does. If it cannot write an event, the node goes on without that.</summary>
    public ClusterLog Log { get; init => field = Forgiving(value); } = (_, _, _) => { };

    internal int ProtocolVersion { get; init; } = Hello.CurrentVersion;

    /// <summary>The bytes that a worker says it may use.</summary>
    internal long Memory { get; init; } = MemoryPlan.Available;

    // Actors log, and one that throws is restarted: a worker would then never get as far as calling its coordinator.
    private static ClusterLog Forgiving(ClusterLog log) => (name, message, fields) =>
    {
        try
        {
            log(name, message, fields);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ObjectDisposedException)
        {
            // There is nowhere left to say so.
        }
    };
}
