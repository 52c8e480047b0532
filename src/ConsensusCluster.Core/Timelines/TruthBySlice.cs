namespace ConsensusCluster.Core;

/// <summary>Measures slices against known labels, over the vertices that have one.</summary>
internal sealed class TruthBySlice
{
    private readonly TimedLabels truth;
    private readonly int[] rowsInTime;
    private readonly Buckets? rowsOfSlice;
    private readonly Dictionary<int, int>? throughout;

    public TruthBySlice(Timeline timeline, TimedLabels truth)
    {
        this.truth = truth;
        int count = truth.Vertices.Length;
        if (truth.Labels.Length != count || (!truth.Times.IsEmpty && truth.Times.Length != count))
        {
            throw Refusal.Of($"{Setting.Option("truth")} has {Words.Vertices(count)}, but not as many labels or times");
        }

        rowsInTime = Sequence.UpTo(count);
        if (truth.Times.IsEmpty)
        {
            throughout = LabelOfVertex(rowsInTime);
        }
        else
        {
            rowsInTime = [.. rowsInTime.OrderBy(row => truth.Times.Span[row])];
            int[] slices = Array.ConvertAll(rowsInTime, row => timeline.SliceAt(truth.Times.Span[row]) + 1);
            rowsOfSlice = new Buckets(slices, timeline.Slices.Length + 1);
        }

        if (!timeline.Slices.Where((slice, index) => slice.Vertices.Any(LabelsOf(index).ContainsKey)).Any())
        {
            throw Refusal.Of($"{Setting.Option("truth")} labels no vertex in any slice; check its ids and times");
        }
    }

    /// <summary>Null if the truth has under two of the slice's vertices.</summary>
    public PartitionDistances? Measure(int slice, int[] vertices, int[] clusters)
    {
        Dictionary<int, int> known = LabelsOf(slice);
        int[] rows = [.. Enumerable.Range(0, vertices.Length).Where(row => known.ContainsKey(vertices[row]))];
        return rows.Length < 2 ? null : PartitionDistances.Between(
            Partition.FromLabels(Sequence.Gather(clusters, rows)),
            Partition.FromLabels(Array.ConvertAll(rows, row => known[vertices[row]])));
    }

    private Dictionary<int, int> LabelsOf(int slice) =>
        throughout ?? LabelOfVertex(Sequence.Gather(rowsInTime, rowsOfSlice![slice + 1]));

    private Dictionary<int, int> LabelOfVertex(int[] rows)
    {
        Dictionary<int, int> labels = [];
        foreach (int row in rows.Where(row => truth.Labels.Span[row] >= 0))
        {
            labels[truth.Vertices.Span[row]] = truth.Labels.Span[row];
        }

        return labels;
    }
}
