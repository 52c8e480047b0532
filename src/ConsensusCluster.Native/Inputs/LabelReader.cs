using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>Makes partitions and annotations of the caller's labels, by the rules of the readers of files.</summary>
/// <param name="names">The vertices of the job.</param>
/// <param name="missing">What the user said that a missing label means: alone, absent, label, error, or null.</param>
/// <param name="findings">Takes what the user should know.</param>
internal sealed class LabelReader(VertexNames names, string? missing, List<Finding> findings)
{
    // With fewer rows than this, a run may well leave every vertex alone.
    private const int FewestIds = 10;

    /// <summary>How many labels of the partitions left their vertex alone.</summary>
    public long UnclusteredLabels { get; private set; }

    public NamedInput[] ReadPartitions(LabelArrays[] given, Parallelism parallelism)
    {
        bool areAbsent = missing == "absent";
        var inputs = new NamedInput[given.Length];
        long[] gaps = new long[given.Length];
        parallelism.For(given.Length, i =>
        {
            (Partition partition, gaps[i]) = Read(given[i], $"partition {given[i].Name}", areAbsent);
            inputs[i] = new(given[i].Name, partition);
        });
        findings.AddRange(inputs
            .Where((input, i) => given[i].MayBeIds && gaps[i] == 0 && names.Count >= FewestIds
                && input.Partition.CommunityCount == names.Count)
            .Select(input => Finding.Warning("ids_as_partition", $"column '{input.Name}' gives each vertex a label of "
                + $"its own, and counts as a partition; if it holds the ids, make it the index (the row names)")));
        if (gaps.Sum() is > 0 and long count)
        {
            UnclusteredLabels = areAbsent ? 0 : count;
            findings.Add(areAbsent
                ? InputFindings.LabelsNotSeen(count)
                : InputFindings.LabelsLeftAlone(count, "the partitions", wasChosen: missing is not null));
        }

        return inputs;
    }

    /// <summary>Unless the user says otherwise, a vertex that the truth does not label is not scored.</summary>
    public Partition ReadTruth(LabelArrays given)
    {
        bool areAbsent = missing is null or "absent";
        (Partition truth, long gaps) = Read(given, "the truth", areAbsent);
        if (areAbsent && gaps == names.Count)
        {
            throw Refusal.Of(InputFindings.TruthWithoutLabels);
        }

        if (gaps > 0)
        {
            findings.Add(areAbsent
                ? InputFindings.PartialTruth(names.Count - (int)gaps, names.Count)
                : InputFindings.LabelsLeftAlone(gaps, "the truth", wasChosen: true));
        }

        return truth;
    }

    /// <summary>Labels of the user's own, which may be of other vertices in part.</summary>
    public Annotation ReadAnnotation(LabelArrays given, string title)
    {
        Annotation labels = (given with { Name = title }).Annotate(missingIsLabel: false);
        ReadOnlySpan<int> codes = Place(labels.Codes.Span, given.Ids, title, mayLack: true, mayAdd: true);
        return labels with { Codes = codes.ToArray() };
    }

    private (Partition Partition, long Gaps) Read(LabelArrays given, string title, bool areAbsent)
    {
        bool isLabel = missing == "label";
        ReadOnlySpan<int> codes = given.AreCodes(isLabel)
            ? given.Values.Span<int>()
            : (given with { Name = title }).Annotate(isLabel).Codes.Span;
        codes = Place(codes, given.Ids, title, mayLack: areAbsent, mayAdd: false);
        if (missing == "error" && codes.IndexOf(-1) is >= 0 and int vertex)
        {
            throw Refusal.Of($"{title} has no label for vertex {names[vertex]}; {Setting.Option("missing", "alone")} "
                + $"would leave it unclustered");
        }

        return (areAbsent ? Partition.FromPartialLabels(codes) : Partition.FromLabels(codes), codes.Count(-1));
    }

    /// <summary>Puts the codes in the order of the vertices, with -1 for those that are left out.</summary>
    private ReadOnlySpan<int> Place(ReadOnlySpan<int> codes, string[]? ids, string title, bool mayLack, bool mayAdd)
    {
        if (ids is null || !names.AreGiven)
        {
            return codes.Length == names.Count
                ? codes
                : throw Refusal.Of($"{title} has {Words.Count(codes.Length, "label")}, but there are "
                    + $"{Words.Vertices(names.Count)}");
        }

        int[] rowOf = new int[names.Count];
        Array.Fill(rowOf, -1);
        List<string> strangers = [], repeated = [];
        foreach ((int row, string id) in ids.Index())
        {
            int vertex = names.Find(id);
            if (vertex >= 0 && rowOf[vertex] < 0)
            {
                rowOf[vertex] = row;
            }
            else
            {
                (vertex < 0 ? strangers : repeated).Add(id);
            }
        }

        IEnumerable<int> leftOut = Enumerable.Range(0, names.Count).Where(vertex => !mayLack && rowOf[vertex] < 0);
        RefuseAny(
            title,
            (mayAdd && strangers.Count < ids.Length ? [] : strangers, "unknown"),
            (repeated, "listed more than once"),
            ([.. leftOut.Select(vertex => names[vertex])], "left out"));
        foreach (ref int row in rowOf.AsSpan())
        {
            row = row < 0 ? -1 : codes[row];
        }

        return rowOf;
    }

    private static void RefuseAny(string title, params (List<string> Ids, string Fault)[] kinds)
    {
        string[] faults = [.. kinds.Where(kind => kind.Ids.Count > 0)
            .Select(kind => $"{Words.Vertices(kind.Ids.Count)} {kind.Fault} ({Words.Examples(kind.Ids)})")];
        if (faults.Length > 0)
        {
            throw Refusal.Of($"{title} has the wrong vertices: {string.Join("; ", faults)}");
        }
    }
}
