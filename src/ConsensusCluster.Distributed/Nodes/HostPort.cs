using System.Globalization;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Akka.Actor;

namespace ConsensusCluster.Distributed;

/// <summary>A host name or IP address, with a port. Port 0 lets the system choose.</summary>
/// <param name="Host">The name or address, without brackets.</param>
/// <param name="Port">The TCP port.</param>
public sealed record HostPort(string Host, int Port)
{
    /// <summary>Whether the host stands for every address of this machine.</summary>
    public bool IsWildcard => Host is "0.0.0.0" or "::";

    /// <summary>The host as it stands before a port: an IPv6 address in brackets.</summary>
    internal string QuotedHost => Host.Contains(':', StringComparison.Ordinal) ? $"[{Host}]" : Host;

    /// <summary>Reads HOST:PORT or [IPV6]:PORT; null if the text is neither.</summary>
    public static HostPort? TryParse(string text)
    {
        int colon = text.LastIndexOf(':');
        if (colon < 0 || !ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture,
            out ushort port))
        {
            return null;
        }

        bool bracketed = text[0] == '[' && text[colon - 1] == ']';
        string host = bracketed ? text[1..(colon - 1)] : text[..colon];
        UriHostNameType kind = Uri.CheckHostName(host);
        return kind == UriHostNameType.Unknown || bracketed != (kind == UriHostNameType.IPv6)
            ? null
            : new HostPort(host.ToLowerInvariant(), port);
    }

    internal static HostPort Of(Address address) => new(address.Host!.Trim('[', ']'), address.Port ?? 0);

    /// <summary>
    /// An address of this machine that others can probably reach: that of the interface with a gateway, if any.
    /// </summary>
    internal static string OutwardHost() =>
        NetworkInterface.GetAllNetworkInterfaces()
            .Where(
                card =>
                    card.OperationalStatus != OperationalStatus.Down
                        && card.NetworkInterfaceType != NetworkInterfaceType.Loopback)
            .Select(card => card.GetIPProperties())
            .OrderBy(properties => properties.GatewayAddresses.Count == 0)
            .SelectMany(properties => properties.UnicastAddresses)
            .FirstOrDefault(unicast => unicast.Address.AddressFamily == AddressFamily.InterNetwork)?.Address.ToString()
                ?? Dns.GetHostName();

    /// <summary>The host's address, IPv4 if it has one.</summary>
    /// <exception cref="SocketException">The name is unknown.</exception>
    internal IPAddress Resolve()
    {
        if (IPAddress.TryParse(Host, out IPAddress? literal))
        {
            return literal;
        }

        IPAddress[] addresses = Dns.GetHostAddresses(Host);
        return Array.Find(addresses, address => address.AddressFamily == AddressFamily.InterNetwork)
            ?? addresses.FirstOrDefault()
            ?? throw new SocketException((int)SocketError.HostNotFound);
    }

    /// <summary>
    /// The address of this machine from which it reaches the host. Connecting a UDP socket sends nothing.
    /// </summary>
    /// <exception cref="SocketException">The name is unknown, or there is no route.</exception>
    internal string FacingHost()
    {
        IPAddress target = Resolve();
        using var socket = new Socket(target.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        socket.Connect(target, Port);
        return ((IPEndPoint)socket.LocalEndPoint!).Address.ToString();
    }

    /// <summary>The address as HOST:PORT.</summary>
    public override string ToString() => $"{QuotedHost}:{Port}";
}
