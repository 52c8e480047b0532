using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Tells the user how many labels were missing, and what was made of them.</summary>
internal static class MissingLabelNotes
{
    private const string Spellings = "(empty, NA, NaN, null or -1)";

    /// <summary>Adds the notes, and returns how many labels of the partitions left their vertex alone.</summary>
    /// <exception cref="InputException">The truth labels no vertex.</exception>
    public static long Add(PartitionFile[] files, PartitionFile? truth, InputRequest request, List<string> notes)
    {
        long count = files.Sum(file => file.MissingCount);
        bool areAbsent = request.MissingLabels == MissingLabels.Absent;
        if (count > 0)
        {
            notes.Add(!areAbsent ? LeftAlone(count, "the partitions")
                : $"{Wording.Count(count, "label")} missing from the partitions: each means that the input did not see "
                    + "that vertex");
        }

        if (truth is { MissingCount: > 0 })
        {
            notes.Add(truth.Missing == MissingLabels.Absent
                ? Coverage(truth) : LeftAlone(truth.MissingCount, "the truth"));
        }

        return areAbsent ? 0 : count;

        string LeftAlone(long labels, string place) =>
            $"{Wording.Count(labels, "missing label")} {Spellings} in {place}: each leaves its vertex unclustered, "
            + "alone in that input; --missing absent takes them as not seen, as in runs on samples, "
            + "and --missing label makes them clusters";
    }

    private static string Coverage(PartitionFile truth)
    {
        Partition known = truth.Columns[0].Partition;
        int labelled = known.VertexCount - known.AbsentCount;
        return labelled > 0
            ? $"{truth.Name}: the truth labels {Wording.Vertices(labelled)} of {Wording.Number(known.VertexCount)}, "
                + "and only those are scored"
            : throw new InputException(truth.Name, $"the truth has only missing labels {Spellings}");
    }
}
