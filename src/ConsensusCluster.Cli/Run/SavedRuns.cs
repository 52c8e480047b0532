using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Where <c>--save-partitions</c> keeps the runs: a label table, or a folder of cluster lists.</summary>
internal sealed record SavedRuns(string Path)
{
    private bool IsTable => Path.EndsWith(".tsv", StringComparison.OrdinalIgnoreCase) || Path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);

    /// <summary>Fails now if <see cref="Write"/> could not start. It leaves nothing behind.</summary>
    public void CheckWritable()
    {
        if (!IsTable && File.Exists(Path))
        {
            throw new InputException(Path, "is a file; --save-partitions takes a folder, or a name that ends in .tsv or .csv");
        }

        AtomicFile.CheckWritable(!IsTable && Directory.Exists(Path) ? FileOf("run") : System.IO.Path.TrimEndingDirectorySeparator(Path));
    }

    public void Write(IReadOnlyList<NamedPartition> runs, VertexIds ids, EventLog log)
    {
        if (IsTable)
        {
            ResultWriter.WriteTable(Path, runs, ids);
            return;
        }

        Directory.CreateDirectory(Path);
        foreach (NamedPartition run in runs)
        {
            ResultWriter.Write(FileOf(run.Name), run.Partition, ids);
        }

        int others = Directory.GetFiles(Path).Length - runs.Count;
        if (others > 0)
        {
            log.Warn($"{Path} holds {others} more {(others == 1 ? "file" : "files")} than these runs; --partitions would read the whole folder");
        }
    }

    private string FileOf(string run) => System.IO.Path.Join(Path, run + ".soln");
}
