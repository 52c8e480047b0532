using System.Text.RegularExpressions;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Where <c>--save-partitions</c> keeps the runs: a label table, or a folder of cluster lists.</summary>
/// <param name="path">The table or the folder.</param>
/// <param name="planned">The runs; null for a scan, whose Leiden runs are not known beforehand.</param>
internal sealed partial class SavedRuns(string path, IReadOnlyList<NamedRun>? planned)
{
    private readonly HashSet<string>? names = planned?.Select(run => run.Name)
        .ToHashSet(StringComparer.OrdinalIgnoreCase);

    public string Path { get; } = Links.Locate(path);

    public bool IsTable => System.IO.Path.GetExtension(Path).ToUpperInvariant() is ".TSV" or ".CSV";

    /// <summary>Whether a run may be saved in the folder under this file name.</summary>
    public bool MayWrite(string file) => RunFile().Match(file) is { Success: true } match
        && (names?.Contains(match.Groups["run"].Value)
            ?? file.StartsWith("leiden-", StringComparison.OrdinalIgnoreCase));

    /// <summary>Fails now if <see cref="Write"/> could not start. It leaves nothing behind.</summary>
    public void CheckWritable()
    {
        if (!IsTable && File.Exists(Path))
        {
            throw new InputException(
                Path, "is a file; --save-partitions takes a folder, or a name that ends in .tsv or .csv");
        }

        AtomicFile.CheckWritable(
            !IsTable && Directory.Exists(Path) ? FileOf("run") : System.IO.Path.TrimEndingDirectorySeparator(Path));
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
            log.Warn(
                $"{Path} holds {others} more {(others == 1 ? "file" : "files")} than these runs; "
                    + "--partitions would read the whole folder");
        }
    }

    // With the endings that a run gets when a given partition has its name.
    [GeneratedRegex(@"^(?<run>.+-\d+)(\.new)?( \(\d+\))?\.soln$", RegexOptions.IgnoreCase)]
    private static partial Regex RunFile();

    private string FileOf(string run) => System.IO.Path.Join(Path, run + ".soln");
}
