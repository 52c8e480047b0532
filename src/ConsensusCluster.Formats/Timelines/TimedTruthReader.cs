using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads known labels: a table with a time column, or any partition, which then holds throughout.</summary>
internal static class TimedTruthReader
{
    public static TimedLabels Read(
        TimelineRequest request, LoadedTimeline loaded, List<Finding> findings, CancellationToken cancellation)
    {
        string given = request.Reading.Truth!;
        (string path, string? column) = PartitionPaths.SplitColumn(given) ?? new PartitionPath(given);
        using (TimedTable? table = TimedTable.Open(path, hasHeader: true, cancellation))
        {
            if (table is not null && TimeColumn(table, request.Time, column) is >= 0 and int time)
            {
                return ReadRows(table, time, column, loaded);
            }
        }

        if (FileIdentity.Of(path) is null)
        {
            throw new InputException(ByteSource.NameOf(path), "a truth without a time column must be a plain file");
        }

        LoadedAnnotation labels = AnnotationReader.Read(given, loaded.Ids, cancellation);
        findings.AddRange(labels.Findings);
        return new TimedLabels(Sequence.UpTo(loaded.Ids.Count), labels.Labels.Codes);
    }

    // It needs a vertex and a label beside it, and is not the label that the user picked.
    private static int TimeColumn(TimedTable table, string? name, string? label) => table.Width < 3
        ? -1
        : table.TimeColumns.Prepend(Array.IndexOf(table.Names, name))
            .FirstOrDefault(column => column >= 0 && table.Names[column] != label, -1);

    private static TimedLabels ReadRows(TimedTable table, int time, string? column, LoadedTimeline loaded)
    {
        (int id, int label) = Columns(table, time, column);
        Dictionary<string, double>? named = loaded.IsFromFiles ? StartOfName(loaded.Timeline) : null;
        var levels = new IdCodes();
        Dictionary<int, int> numberOfLevel = [];
        List<int> vertices = [], labels = [];
        List<double> times = [];
        while (table.TryReadRow())
        {
            double when = named?.GetValueOrDefault(Unpadded(Token.Decode(table.Cells[time])), -1)
                ?? TimeOfKind(table, time, loaded.Timeline.TimesAreDates);
            int vertex = loaded.Ids.List.PositionOf(table.Filled(id, "vertex"));
            if (vertex >= 0 && !MissingWords.Include(table.Cells[label]))
            {
                int level = levels.Add(table.Cells[label]);
                numberOfLevel.TryAdd(level, numberOfLevel.Count);
                vertices.Add(vertex);
                labels.Add(numberOfLevel[level]);
                times.Add(when);
            }
        }

        return times.Exists(when => loaded.Timeline.SliceAt(when) >= 0)
            ? new TimedLabels(vertices.ToArray(), labels.ToArray()) { Times = times.ToArray() }
            : throw new InputException(table.File, $"no row has both a vertex of the graph in {table.TitleOf(id)} "
                + $"and the time of a slice: {Words.Examples(loaded.Timeline.Names)}");
    }

    private static (int Id, int Label) Columns(TimedTable table, int time, string? column)
    {
        int chosen = column is null ? -1 : table.Require(column, "--truth");
        int[] others = [.. Enumerable.Range(0, table.Width)
            .Where(other => other != time && other != chosen && table.NameOf(other).Length > 0)];
        int id = others.OrderBy(other => !Vocabulary.IsId(table.Names[other])).FirstOrDefault(-1);
        int[] left = chosen >= 0 ? [chosen] : [.. others.Except([id])];
        left = left.Length > 1 ? Array.FindAll(left, other => Vocabulary.IsLabel(table.Names[other])) : left;
        return id >= 0 && left is [int label]
            ? (id, label)
            : throw new InputException(
                table.File, $"pick the column of labels as {table.File}:COLUMN; {table.ColumnsInWords}");
    }

    private static double TimeOfKind(TimedTable table, int column, bool areDates)
    {
        (double time, bool isDate) = table.TimeIn(column);
        return isDate == areDates
            ? time
            : throw table.Error($"the graph's times are {(areDates ? "dates" : "numbers")}, and this one is not");
    }

    private static Dictionary<string, double> StartOfName(Timeline timeline) =>
        timeline.Names.Zip(timeline.Starts).DistinctBy(slice => Unpadded(slice.First))
            .ToDictionary(slice => Unpadded(slice.First), slice => slice.Second);

    // The file g07.tsv is the time 7.
    private static string Unpadded(string name) => name.TrimStart('0');
}
