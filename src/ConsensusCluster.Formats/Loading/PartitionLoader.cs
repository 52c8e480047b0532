using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads the truth and, in parallel, the partitions. It keeps the truth out of the partitions.</summary>
internal sealed class PartitionLoader(InputRequest request, List<Finding> findings, CancellationToken cancellation)
{
    /// <summary>A file whose rows are the vertices in order, whatever its first column holds.</summary>
    public string? InRowOrder { get; init; }

    public (PartitionFile[] Files, PartitionFile? Truth) Read(List<PartitionPath> paths, PartitionPath? truthPath)
    {
        if (truthPath is null)
        {
            return (ReadPartitions(paths, [], null), null);
        }

        FileIdentity? identity = FileIdentity.Of(truthPath.Path);
        HashSet<PartitionPath> shared =
            [.. paths.Where(path => identity is not null && FileIdentity.Of(path.Path) == identity)];
        bool sharesOptions = shared.Count > 0 || request.Partitions.Count == 0
            || FileIdentity.AreSame(truthPath.Path, request.Graph ?? "");
        PartitionFile truth = ReadTruth(truthPath, sharesOptions);

        if (IsOneOfTheRuns(truthPath, paths))
        {
            findings.Warn(truth.Name, "truth_votes",
                "is named both as the truth and as one of the runs, so it votes, which flatters the accuracy");
            shared.Clear();
        }

        List<PartitionPath> voters = paths.FindAll(path => !shared.Contains(path) || HasMoreThanTruth(path, truth));
        if (voters.Count < paths.Count)
        {
            findings.Note(truth.Name, "truth_left_out", voters.Count > 0
                ? "is the truth, so it was left out of the partitions"
                : throw new InputException(truth.Name,
                    "it is the truth, which is never an input, and there is no other partition"));
        }

        PartitionFile[] files =
            ReadPartitions(voters, shared, voters.Exists(shared.Contains) ? truth.FirstColumn : null);
        return (files, truth);
    }

    /// <summary>Reads a file that must give one partition.</summary>
    public static PartitionFile ReadOne(
        string path, InputRequest options, ColumnChoice choice, CancellationToken cancellation)
    {
        PartitionFile file = new PartitionReader(options, cancellation).Read(path, choice);
        choice.CheckAllMatched(path);
        return file.Columns.Count == 1 ? file : throw new InputException(file.Name,
            $"it must give one partition; pick it as {file.Name}:COLUMN from "
            + Wording.List(file.Columns.Select(column => column.Name)));
    }

    // As in --partitions g.0 g.1 g.2 --truth g.0, which measures the consensus against one of its inputs.
    private bool IsOneOfTheRuns(PartitionPath truth, List<PartitionPath> paths) =>
        truth.Column is null && request.Partitions.Contains(truth.Path)
        && paths.Exists(path => path.Path != truth.Path && FileNames.Series(path.Path) == FileNames.Series(truth.Path));

    private static bool HasMoreThanTruth(PartitionPath path, PartitionFile truth) =>
        truth.FirstColumn is not null && path.Column != truth.FirstColumn
        && (truth.HasOtherColumns || (path.Column is not null && !FileNames.Matches(path.Column, truth.FirstColumn)));

    private PartitionFile[] ReadPartitions(List<PartitionPath> paths, HashSet<PartitionPath> withTruth,
        string? truthColumn)
    {
        if (paths.Count == 0)
        {
            return [];
        }

        Limits.CheckSize(request, paths[0].Path, 0, 0, 0, paths.Count);
        var common = new ColumnChoice(request.Columns);
        var files = new PartitionFile[paths.Count];
        var identities = new FileIdentity?[paths.Count];
        bool[] areResults = new bool[paths.Count];
        new Parallelism(request.Threads)
            .For(paths.Count, () => new PartitionReader(request, cancellation), (i, reader) =>
        {
            (string path, string? column) = paths[i];
            ColumnChoice choice = (column is null ? common : new ColumnChoice([column])) with
            {
                Truth = truthColumn,
                HoldsTruth = withTruth.Contains(paths[i]),
            };
            reader = path == InRowOrder ? new(request with { IdColumn = "none" }, cancellation) : reader;
            files[i] = reader.Read(path, choice);
            identities[i] = request.Partitions.Count > 1 ? FileIdentity.Of(path) : null;
            areResults[i] =
                column is null && reader.Plan.Layout is TableLayout { Names: ["vertex", "cluster", "confidence", ..] };
            Limits.CheckSize(request, files[i].Name, 0, files[i].RowCount, 0, paths.Count - 1 + files[i].Columns.Count);
            if (column is not null)
            {
                choice.CheckAllMatched(path);
            }
        });
        common.CheckAllMatched(paths[0].Path);
        NoteRepeats(paths, identities);
        NoteResults(paths, areResults);

        return files;
    }

    // Naming a file twice is a way to weight it, so it is no error.
    private void NoteRepeats(List<PartitionPath> paths, FileIdentity?[] identities)
    {
        var first = new Dictionary<(FileIdentity, string?), string>();
        for (int i = 0; i < paths.Count; i++)
        {
            if (identities[i] is { } identity && !first.TryAdd((identity, paths[i].Column), paths[i].Path))
            {
                findings.Note(paths[i].Path, "file_repeated",
                    $"is the file {first[(identity, paths[i].Column)]} again, so it counts more than once");
                return;
            }
        }
    }

    // A folder or pattern may catch what a job with another --output left there.
    private void NoteResults(List<PartitionPath> paths, bool[] areResults)
    {
        if (Array.IndexOf(areResults, true) is >= 0 and int result && Array.IndexOf(areResults, false) >= 0
            && !request.Partitions.Contains(paths[result].Path))
        {
            findings.Warn(paths[result].Path, "result_as_input",
                "is an earlier consensus, and counts as an input; move it away if it should not");
        }
    }

    // What the flags say of the partitions' tables need not hold for another file.
    private PartitionFile ReadTruth(PartitionPath path, bool sharesOptions)
    {
        InputRequest options = sharesOptions ? request : request with { IdColumn = null, TableHeader = null };
        options = options with
        {
            PartitionFormat = request.TruthFormat,
            IdColumn = path.Path == InRowOrder ? "none" : options.IdColumn,
        };
        options = request.MissingLabelsGiven ? options : options with { MissingLabels = MissingLabels.Absent };
        return ReadOne(path.Path, options, new ColumnChoice(path.Column is null ? [] : [path.Column]), cancellation);
    }
}
