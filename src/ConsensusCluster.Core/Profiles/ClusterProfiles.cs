namespace ConsensusCluster.Core;

/// <summary>What each cluster of points is like: the median of each feature, and its count in each sample.</summary>
/// <param name="Features">The names of the features.</param>
/// <param name="Medians">For each feature, its median in each community.</param>
/// <param name="Samples">The names of the samples; empty if there is only one.</param>
/// <param name="Counts">For each sample, its points in each community.</param>
internal sealed record ClusterProfiles(
    IReadOnlyList<string> Features, double[][] Medians, IReadOnlyList<string> Samples, int[][] Counts)
{
    public static ClusterProfiles Of(PointSet points, Partition partition, Annotation? samples, Parallelism parallelism)
    {
        int communities = partition.CommunityCount;
        var members = new Buckets(partition.Labels, communities);
        double[][] medians = [.. points.Features.Select(_ => new double[communities])];
        parallelism.For(points.Dimensions, () => new float[communities == 0 ? 0 : partition.Sizes[0]], FindMedians);

        int[][] counts = [.. (samples?.Levels ?? []).Select(_ => new int[communities])];
        for (int point = 0; samples is not null && point < points.Count; point++)
        {
            if (samples.Codes.Span[point] is >= 0 and int sample)
            {
                counts[sample][partition[point]]++;
            }
        }

        return new ClusterProfiles(points.Features, medians, samples?.Levels ?? [], counts);

        void FindMedians(int feature, float[] scratch)
        {
            ReadOnlySpan<float> all = points.Values.Span;
            for (int community = 0, width = points.Dimensions; community < communities; community++)
            {
                ReadOnlySpan<int> rows = members[community];
                for (int i = 0; i < rows.Length; i++)
                {
                    scratch[i] = all[(rows[i] * width) + feature];
                }

                medians[feature][community] = Selection.Median(scratch.AsSpan(0, rows.Length));
            }
        }
    }

    /// <summary>A row for each community: the columns that name it, its medians, then its counts.</summary>
    public ResultTable ToTable(IEnumerable<TableColumn> keys)
    {
        List<TableColumn> columns = [.. keys];
        HashSet<string> taken = [.. columns.Select(column => column.Name)];
        columns.AddRange(Features.Select((name, feature) => new RealColumn(Unique(name), Medians[feature])));
        columns.AddRange(Samples.Select((name, sample) => new WholeColumn(Unique($"count_{name}"), Counts[sample])));
        return new ResultTable(columns);

        // A feature may be called size.
        string Unique(string name) => taken.Add(name) ? name : Unique(name + "_");
    }
}
