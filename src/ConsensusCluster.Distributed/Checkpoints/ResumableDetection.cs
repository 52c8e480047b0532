using System.Runtime.CompilerServices;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Distributed;

/// <summary>Saves each of another host's detection runs as it ends, and asks it only for those not yet saved.</summary>
internal sealed class ResumableDetection(IDetectionHost inner, string folder, ClusterLog log, int threads)
    : IDetectionHost
{
    private readonly ConditionalWeakTable<Graph, byte[]> fingerprints = [];

    private readonly IDetectionHost? version1 = IsFromVersion1(folder) ? Version1Detector.Host(threads) : null;

    public Partition[] Detect(
        Graph graph, IReadOnlyList<DetectionRun> runs, Action<int, Partition> onFinished,
        CancellationToken cancellation)
    {
        byte[] fingerprint = fingerprints.GetValue(graph, RunCheckpoint.Fingerprint);
        string[] keys = [.. runs.Select(run => RunCheckpoint.Key(fingerprint, run))];
        ILookup<bool, int> isSaved = Enumerable.Range(0, runs.Count).ToLookup(run => File.Exists(FileOf(keys[run])));
        (int[] saved, int[] missing) = ([.. isSaved[true]], [.. isSaved[false]]);
        var partitions = new Partition[runs.Count];
        foreach (int run in saved)
        {
            cancellation.ThrowIfCancellationRequested();
            partitions[run] = Load(keys[run], graph.VertexCount);
        }

        if (saved.Length > 0)
        {
            log(
                "resumed_runs",
                $"took {saved.Length:N0} of {runs.Count:N0} detection runs from {folder}",
                ("folder", folder), ("saved", saved.Length), ("runs", runs.Count));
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
            Save(keys[run], partitions[run] = partition);
            onFinished(run, partition);
        }
    }

    // A search that version 1.0 saved fits only the runs that its detector makes. Resuming replaces the search's file
    // with one of today's format, and then those runs' files tell.
    private static bool IsFromVersion1(string folder)
    {
        string search = Path.Combine(folder, "search-1.checkpoint");
        bool Has(string kind) => Directory.EnumerateFiles(folder, $"{kind}-*.checkpoint").Any();
        try
        {
            return File.Exists(search) && !Has("run")
                && (Has("v1-run") || Checkpoint.Read(File.ReadAllBytes(search)).Version == 1);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            // The search will report it.
            return false;
        }
    }

    private IDetectionHost HostFor(Graph graph)
    {
        if (version1 is null || !Version1Detector.DiffersOn(graph))
        {
            return inner;
        }

        log("note", $"note: {folder} is from version 1.0, so its runs are made here, as that version made them");
        return version1;
    }

    // Under another name, the older runs cannot reach a job that starts afresh in this folder.
    private string FileOf(string key) =>
        Path.Combine(folder, $"{(version1 is null ? "run" : "v1-run")}-{key}.checkpoint");

    private Partition Load(string key, int vertexCount)
    {
        try
        {
            return RunCheckpoint.Read(File.ReadAllBytes(FileOf(key)), key, vertexCount);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            string fault = error is InvalidDataException ? error.Message : $"cannot be read ({error.Message})";
            throw new ClusterSetupException(
                $"{FileOf(key)}: this checkpoint {fault}; delete it to make that run again, or name another folder",
                error);
        }
    }

    private void Save(string key, Partition partition)
    {
        try
        {
            AtomicFile.Write(FileOf(key), stream => RunCheckpoint.Write(stream, key, partition));
        }
        catch (InputException error)
        {
            // A full disk is a failure of the job, not a fault in its input.
            throw new ClusterException(error.Message, error);
        }
    }
}
