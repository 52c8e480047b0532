using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads the truth and, in parallel, the partitions. It keeps the truth out of the partitions.</summary>
internal sealed class PartitionLoader(InputRequest request, List<string> notes, CancellationToken cancellation)
{
    private const int MostNotesOfFiles = 8;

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
        List<string> truthNotes = [];
        PartitionFile truth = ReadTruth(truthPath, sharesOptions, truthNotes);

        if (IsOneOfTheRuns(truthPath, paths))
        {
            notes.Add($"{truth.Name}: is named both as the truth and as one of the runs, so it votes, "
                + "which flatters the accuracy");
            shared.Clear();
        }

        List<PartitionPath> voters = paths.FindAll(path => !shared.Contains(path) || HasMoreThanTruth(path, truth));
        if (voters.Count < paths.Count)
        {
            notes.Add(voters.Count > 0 ? $"{truth.Name}: is the truth, so it was left out of the partitions"
                : throw new InputException(truth.Name,
                    "it is the truth, which is never an input, and there is no other partition"));
        }

        PartitionFile[] files =
            ReadPartitions(voters, shared, voters.Exists(shared.Contains) ? truth.FirstColumn : null);
        notes.AddRange(truthNotes.Except(notes).ToList());
        return (files, truth);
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
        var notesOfFile = new List<string>[paths.Count];
        new Parallelism(request.Threads)
            .For(paths.Count, () => new PartitionReader(request, cancellation), (i, reader) =>
        {
            (string path, string? column) = paths[i];
            ColumnChoice choice = (column is null ? common : new ColumnChoice([column])) with
            {
                Truth = truthColumn,
                HoldsTruth = withTruth.Contains(paths[i]),
            };
            files[i] = reader.Read(path, request.PartitionFormat, choice, notesOfFile[i] = []);
            identities[i] = request.Partitions.Count > 1 ? FileIdentity.Of(path) : null;
            areResults[i] = column is null && reader.Layout is { IsResult: true };
            Limits.CheckSize(request, files[i].Name, 0, files[i].RowCount, 0, paths.Count - 1 + files[i].Columns.Count);
            if (column is not null)
            {
                choice.CheckAllMatched(path);
            }
        });
        common.CheckAllMatched(paths[0].Path);
        NoteRepeats(paths, identities);
        NoteResults(paths, areResults);

        List<string> all = [.. notesOfFile.SelectMany(own => own)];
        notes.AddRange(all.Count <= MostNotesOfFiles ? all
            : [.. all[..MostNotesOfFiles],
                $"... and {all.Count - MostNotesOfFiles} more notes on how the partitions were read"]);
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
                notes.Add($"{paths[i].Path}: is the file {first[(identity, paths[i].Column)]} again, "
                    + "so it counts more than once");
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
            notes.Add($"{paths[result].Path}: is an earlier consensus, and counts as an input; "
                + "move it away if it should not");
        }
    }

    // What the flags say of the partitions' tables need not hold for another file.
    private PartitionFile ReadTruth(PartitionPath path, bool sharesOptions, List<string> ownNotes)
    {
        InputRequest options = sharesOptions ? request : request with { IdColumn = null, TableHeader = null };
        options = options with { PartitionFormat = request.TruthFormat };
        options = request.MissingLabelsGiven ? options : options with { MissingLabels = MissingLabels.Absent };
        var choice = new ColumnChoice(path.Column is null ? [] : [path.Column]);
        PartitionFile file =
            new PartitionReader(options, cancellation).Read(path.Path, request.TruthFormat, choice, ownNotes);
        choice.CheckAllMatched(path.Path);
        return file.Columns.Count == 1 ? file : throw new InputException(file.Name,
            $"the truth must be one partition; pick it as {file.Name}:COLUMN from "
            + ColumnChoice.List(file.Columns.Select(column => column.Name)));
    }
}
