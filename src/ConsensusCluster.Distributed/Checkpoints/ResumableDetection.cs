using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Saves each of another host's detection runs as it ends, and asks it only for those not yet saved.</summary>
internal sealed class ResumableDetection(IDetectionHost inner, CheckpointFolder folder, int threads) : IDetectionHost
{
    // A search that version 1.0 saved fits only the runs that its detector makes.
    private readonly IDetectionHost? version1 = folder.IsFromVersion1 ? Version1Detector.Host(threads) : null;

    public Partition[] Detect(
        Graph graph, IReadOnlyList<DetectionRun> runs, Action<int, Partition> onFinished,
        CancellationToken cancellation)
    {
        string[] keys = [.. runs.Select(run => RunCheckpoint.Key(Fingerprints.Of(graph), run))];
        ILookup<bool, int> isSaved = Enumerable.Range(0, runs.Count).ToLookup(run => File.Exists(FileOf(keys[run])));
        (int[] saved, int[] missing) = ([.. isSaved[true]], [.. isSaved[false]]);
        if (version1 is null)
        {
            folder.BeforeWork(isPartlySaved: saved.Length > 0);
        }

        var partitions = new Partition[runs.Count];
        foreach (int run in saved)
        {
            cancellation.ThrowIfCancellationRequested();
            partitions[run] = RunCheckpoint.Read(FileOf(keys[run]), keys[run], graph.VertexCount);
        }

        if (saved.Length > 0)
        {
            folder.Log(
                "resumed_runs",
                $"took {saved.Length:N0} of {runs.Count:N0} detection runs from {folder.Name}",
                ("folder", folder.Name), ("saved", saved.Length), ("runs", runs.Count));
            Array.ForEach(saved, run => onFinished(run, partitions[run]));
        }

        if (missing.Length > 0)
        {
            HostFor(graph).Detect(graph, Array.ConvertAll(missing, run => runs[run]), SaveAndReport, cancellation);
        }

        return partitions;

        // In this order, every run in the log is one that a rerun skips.
        void SaveAndReport(int index, Partition partition)
        {
            int run = missing[index];
            RunCheckpoint.Write(FileOf(keys[run]), keys[run], partitions[run] = partition);
            onFinished(run, partition);
        }
    }

    private IDetectionHost HostFor(Graph graph)
    {
        if (version1 is null || !Version1Detector.DiffersOn(graph))
        {
            return inner;
        }

        folder.Log(
            "note", $"note: {folder.Name} is from version 1.0, so its runs are made here, as that version made them");
        return version1;
    }

    // Under another name, the older runs cannot reach a job that starts afresh in this folder.
    private string FileOf(string key) => folder.FileOf(version1 is null ? "run" : "v1-run", key);
}
