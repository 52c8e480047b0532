using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace ConsensusCluster.Distributed;

/// <summary>Makes a private authority, and the certificate that its nodes show one another.</summary>
internal static class CertificateAuthority
{
    public const string AuthorityFile = "ca.crt";
    public const string AuthorityKeyFile = "ca.key";
    public const string NodeFile = "node.crt";
    public const string NodeKeyFile = "node.key";
    public const int ValidYears = 5;

    /// <summary>Writes the four PEM files. It never replaces one, since running nodes may depend on it.</summary>
    public static void Create(string folder, DateTimeOffset now)
    {
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var nodeKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);

        var request = new CertificateRequest(
            $"CN=consensus authority {RandomNumberGenerator.GetHexString(8)}", authorityKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, true, 0, true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, false));

        // A day's grace, for machines whose clocks lag.
        using X509Certificate2 authority = request.CreateSelfSigned(now.AddDays(-1), now.AddYears(ValidYears));

        request = new CertificateRequest("CN=consensus node", nodeKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(false, false, 0, true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, true));
        request.CertificateExtensions.Add(
            new X509EnhancedKeyUsageExtension([new Oid("1.3.6.1.5.5.7.3.1"), new Oid("1.3.6.1.5.5.7.3.2")], false));
        request.CertificateExtensions.Add(
            X509AuthorityKeyIdentifierExtension.CreateFromCertificate(authority, true, false));
        using X509Certificate2 node =
            request.Create(authority, authority.NotBefore, authority.NotAfter, RandomNumberGenerator.GetBytes(16));

        WriteAll(folder, [
            (AuthorityFile, authority.ExportCertificatePem()),
            (AuthorityKeyFile, authorityKey.ExportPkcs8PrivateKeyPem()),
            (NodeFile, node.ExportCertificatePem()),
            (NodeKeyFile, nodeKey.ExportPkcs8PrivateKeyPem())]);
    }

    private static void WriteAll(string folder, (string Name, string Pem)[] files)
    {
        if (files.Select(file => Path.Combine(folder, file.Name)).FirstOrDefault(Path.Exists) is { } existing)
        {
            throw new ClusterSetupException(
                $"{existing}: exists already; choose another folder, or delete the old certificates first");
        }

        List<string> written = [];
        try
        {
            Directory.CreateDirectory(folder);
            foreach ((string name, string pem) in files)
            {
                var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
                if (name is AuthorityKeyFile or NodeKeyFile && !OperatingSystem.IsWindows())
                {
                    options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
                }

                using var stream = new FileStream(Path.Combine(folder, name), options);
                written.Add(stream.Name);
                stream.Write(Encoding.ASCII.GetBytes(pem + "\n"));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            written.ForEach(File.Delete);
            throw new ClusterSetupException($"{folder}: cannot write the certificates: {error.Message}", error);
        }
    }
}
