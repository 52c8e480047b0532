using System.CommandLine;
using ConsensusCluster.Distributed;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary><c>consensus certs</c>: makes what <c>--tls</c> needs.</summary>
internal static class CertsCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "Where to write them." };
        var keep = new Option<bool>("--if-missing")
        {
            Description = "Succeed, and change nothing, if DIR has valid certificates already.",
        };
        var command = new Command("certs", "Make a certificate authority and a node certificate for --tls.")
        {
            folder, keep,
        };
        CommandRunner.SetAction(command, (parsed, log, _) =>
        {
            string path = Links.Locate(parsed.GetRequiredValue(folder));
            if (parsed.GetValue(keep) && File.Exists(Path.Combine(path, "ca.crt")))
            {
                DateTimeOffset kept = NodeCertificates.Load(path).ValidUntil;
                log.Write("certs", $"keeping the certificates in {path}, valid until {kept:yyyy-MM-dd}");
                return;
            }

            DateTimeOffset until = NodeCertificates.Create(path).ValidUntil;
            log.Write(
                "certs",
                $"wrote certificates to {path}, valid until {until:yyyy-MM-dd}; "
                    + "every node needs ca.crt, node.crt and node.key");
        });
        return command;
    }
}
