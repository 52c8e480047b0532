using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Remote.Transport.DotNetty;

namespace ConsensusCluster.Distributed;

/// <summary>A node's own certificate, and the one authority whose nodes it admits. Host names play no part.</summary>
public sealed class NodeCertificates
{
    internal NodeCertificates(X509Certificate2 authority, X509Certificate2 own) => (Authority, Own) = (authority, own);

    /// <summary>When the node's certificate expires.</summary>
    public DateTimeOffset ValidUntil => Own.NotAfter;

    internal X509Certificate2 Authority { get; }

    internal X509Certificate2 Own { get; }

    /// <summary>Makes an authority and a node's certificate: ca.crt, ca.key, node.crt and node.key.</summary>
    /// <exception cref="ClusterSetupException">One of the files exists, or the folder cannot be written.</exception>
    public static NodeCertificates Create(string folder)
    {
        CertificateAuthority.Create(folder, DateTimeOffset.UtcNow);
        return Load(folder);
    }

    /// <summary>Reads ca.crt, node.crt and node.key from a folder.</summary>
    /// <exception cref="ClusterSetupException">A file is missing, or they do not belong together.</exception>
    public static NodeCertificates Load(string folder)
    {
        string authorityFile = Path.Combine(folder, CertificateAuthority.AuthorityFile);
        string nodeFile = Path.Combine(folder, CertificateAuthority.NodeFile);
        string keyFile = Path.Combine(folder, CertificateAuthority.NodeKeyFile);
        X509Certificate2 authority = Read(authorityFile, text => X509Certificate2.CreateFromPem(text));
        using X509Certificate2 withoutKey = Read(nodeFile, text => X509Certificate2.CreateFromPem(text));
        using X509Certificate2 withKey =
            Read(keyFile, text => X509Certificate2.CreateFromPem(withoutKey.ExportCertificatePem(), text));

        // Windows does TLS only with a key that came by way of PKCS #12.
        var certificates = new NodeCertificates(
            authority, X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), null));
        return certificates.Objection(certificates.Own) is { } objection
            ? throw new ClusterSetupException($"{nodeFile}: not valid under {authorityFile}: {objection}")
            : certificates;
    }

    /// <summary>
    /// Mutual TLS. <paramref name="onDistrust"/> gets the address of each peer whose certificate is refused.
    /// </summary>
    internal DotNettySslSetup ToSetup(Action<string> onDistrust) =>
        new(Own, suppressValidation: false, requireMutualAuthentication: true, (certificate, _, peer, _, _) =>
        {
            bool trusted = certificate is not null && Objection(certificate) is null;
            if (!trusted)
            {
                onDistrust(peer);
            }

            return trusted;
        });

    private static X509Certificate2 Read(string file, Func<string, X509Certificate2> parse)
    {
        try
        {
            return parse(File.ReadAllText(file));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new ClusterSetupException($"{file}: no such file; `consensus certs DIR` makes it", error);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new ClusterSetupException($"{file}: {error.Message}", error);
        }
    }

    private string? Objection(X509Certificate2 certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(Authority);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate)
            ? null
            : string.Join("; ", chain.ChainStatus.Select(status => status.StatusInformation.Trim()).Distinct());
    }
}
