using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Before a job starts: every output can be written, and none is an input or another output.</summary>
internal static class OutputCheck
{
    private static readonly string[] CertificateFiles = ["ca.crt", "ca.key", "node.crt", "node.key"];

    /// <summary>
    /// Checks the job's paths. Returns its inputs, marked so that folders pass over its earlier outputs.
    /// </summary>
    public static InputRequest Protect(RunSettings settings, params IEnumerable<string> otherInputs)
    {
        OutputSettings output = settings.Output;
        SavedRuns? saved = settings.Saved;
        saved?.CheckWritable();
        string[] named = [.. Given(output.ResultOf(0)), .. output.Others];
        Array.ForEach(named, AtomicFile.CheckWritable);

        List<string> others = [.. output.Others, .. Given(saved?.Path)];
        if (saved is { IsTable: false })
        {
            others.AddRange(ClaimedIn(saved.Path, saved.MayWrite, named));
        }

        if (settings.Cluster.Checkpoint is string folder)
        {
            bool sharesFolder = saved is { IsTable: false } && FileIdentity.AreSame(saved.Path, folder);
            others.AddRange(sharesFolder ? [] : [folder]);
            others.AddRange(
                ClaimedIn(folder, name => name.EndsWith(".checkpoint", StringComparison.OrdinalIgnoreCase), named));
        }

        var outputs = new JobOutputs
        {
            Result = output.Result ?? "-",
            WritesGroups = settings.Job.Run is { GroupAutomatically: true } or { GroupThreshold: not null },
            Others = others,
        };
        InputRequest request = settings.Input with { Outputs = outputs };
        NetworkSettings network = settings.Cluster.Network;
        IEnumerable<string> certificates = network.Tls is null
            ? []
            : CertificateFiles.Select(name => Path.Join(network.Tls, name));
        outputs.Check([.. InputLoader.FilesOf(request), .. Given(network.Config), .. certificates, .. otherInputs]);
        return request;
    }

    private static IEnumerable<string> Given(params string?[] paths) => paths.OfType<string>();

    // Which files a folder will get is not known yet. Only those that exist, or that another output names, can be lost.
    private static IEnumerable<string> ClaimedIn(string folder, Func<string, bool> mayWrite, string[] otherOutputs) =>
        (Links.IsFolder(folder) ? Directory.GetFiles(Links.Locate(folder)) : [])
            .Concat(otherOutputs.Select(path => new FileInfo(path).LinkTarget ?? path))
            .Select(path => Path.GetFileName(path))
            .Where(mayWrite)
            .Distinct()
            .Select(name => Path.Join(folder, name));
}
