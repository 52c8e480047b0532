namespace ConsensusCluster.Distributed;

/// <summary>Receives a node's events, from any thread.</summary>
internal delegate void ClusterLog(string name, string message, params (string Key, object Value)[] fields);

/// <summary>What the command line says about this process's node.</summary>
internal sealed record NodeOptions
{
    /// <summary>Where to accept connections. A coordinator without one is a single node and opens no port.</summary>
    public HostPort? Listen { get; init; }

    /// <summary>The address that other nodes dial, where it differs from <see cref="Listen"/>. Port 0 keeps the port.</summary>
    public HostPort? Advertise { get; init; }

    /// <summary>The certificates for mutual TLS, or null for plain TCP.</summary>
    public NodeCertificates? Certificates { get; init; }

    /// <summary>Allows plain TCP beyond loopback.</summary>
    public bool Insecure { get; init; }

    public NodeSettings Settings { get; init; } = NodeSettings.Default;

    /// <summary>The most threads that compute at once; 0 means one for each core.</summary>
    public int Threads { get; init; }

    /// <summary>The folder under which a worker may read a job's graph file itself, or null.</summary>
    public string? DataFolder { get; init; }

    /// <summary>Passes Akka's own log on, as "akka" events.</summary>
    public bool Verbose { get; init; }

    public ClusterLog Log { get; init; } = (_, _, _) => { };

    public int ProtocolVersion { get; init; } = Hello.CurrentVersion;
}
