using System.CommandLine;
using ConsensusCluster.Distributed;

namespace ConsensusCluster.Cli;

/// <summary><c>consensus certs</c>: makes what <c>--tls</c> needs.</summary>
internal static class CertsCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "Where to write them." };
        var keep = new Option<bool>("--if-missing") { Description = "Succeed, and change nothing, if DIR has valid certificates already." };
        var command = new Command("certs", "Make a certificate authority and a node certificate for --tls.") { folder, keep };
        CommandRunner.SetAction(command, (parsed, log, _) =>
        {
            string path = parsed.GetRequiredValue(folder);
            if (parsed.GetValue(keep) && File.Exists(Path.Combine(path, CertificateAuthority.AuthorityFile)))
            {
                log.Write("certs", $"keeping the certificates in {path}, valid until {NodeCertificates.Load(path).Own.NotAfter:yyyy-MM-dd}");
                return;
            }

            CertificateAuthority.Create(path, DateTimeOffset.UtcNow);
            log.Write(
                "certs",
                $"wrote certificates for {CertificateAuthority.ValidYears} years to {path}; every node needs "
                    + $"{CertificateAuthority.AuthorityFile}, {CertificateAuthority.NodeFile} and {CertificateAuthority.NodeKeyFile}");
        });
        return command;
    }
}
