using System.CommandLine;
using ConsensusCluster.Distributed;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>The options of any node: its addresses, its certificates and its settings.</summary>
internal sealed class NetworkOptions(string listenDescription)
{
    private readonly Option<string> listen = new("--listen")
    {
        Description = listenDescription,
        HelpName = "HOST:PORT",
    };
    private readonly Option<string> advertise = new("--advertise")
    {
        Description = "The address that other nodes dial, if not that of --listen.",
        HelpName = "HOST[:PORT]",
    };
    private readonly Option<string> tls = new("--tls")
    {
        Description = "Use mutual TLS, with the files that 'consensus certs' made.",
        HelpName = "DIR",
    };
    private readonly Option<bool> insecure = new("--insecure")
    {
        Description = "Allow plain TCP between machines: anyone who reaches the port can join.",
    };
    private readonly Option<string> config = new("--config")
    {
        Description = "HOCON that overrides the cluster's settings.",
        HelpName = "FILE",
    };

    /// <summary>Reads an option of the form HOST:PORT; null if it was left out.</summary>
    public static HostPort? ReadAddress(
        ParseResult parsed, Option<string> option, bool portOptional = false) => parsed.GetValue(option) switch
        {
            null => null,
            string text => HostPort.TryParse(text) ?? (portOptional ? HostPort.TryParse(text + ":0") : null)
                ?? throw new UsageException(
                    $"{option.Name} takes {option.HelpName}, such as 127.0.0.1:7400, not '{text}'"),
        };

    public static string? ReadPath(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } path ? Links.Locate(path) : null;

    public void AddTo(Command command)
    {
        foreach (Option option in (Option[])[listen, advertise, tls, insecure, config])
        {
            command.Options.Add(option);
        }
    }

    public NetworkSettings Read(ParseResult parsed)
    {
        var settings = new NetworkSettings(
            ReadAddress(parsed, listen), ReadAddress(parsed, advertise, portOptional: true), ReadPath(parsed, tls),
            parsed.GetValue(insecure), ReadPath(parsed, config));
        return settings switch
        {
            { Tls: not null, Insecure: true } => throw new UsageException("give --tls or --insecure, not both"),
            { Advertise.IsWildcard: true } =>
                throw new UsageException(
                    $"--advertise takes an address that other nodes can dial, not {settings.Advertise.Host}"),
            _ => settings,
        };
    }
}

/// <summary>A node's part of the command line.</summary>
internal sealed record NetworkSettings(
    HostPort? Listen = null, HostPort? Advertise = null, string? Tls = null, bool Insecure = false,
    string? Config = null)
{
    /// <summary>Reads the certificates and the settings.</summary>
    public NodeOptions Load(int threads, EventLog log) => new()
    {
        Listen = Listen,
        Advertise = Advertise,
        Certificates = Tls is null ? null : NodeCertificates.Load(Tls),
        Insecure = Insecure,
        Settings = NodeSettings.Load(Config),
        Threads = threads,
        Verbose = log.Verbose,
        Log = log.Write,
    };
}
