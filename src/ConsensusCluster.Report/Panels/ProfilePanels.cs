using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>
/// What the clusters of points are like, and how the samples share them, with like clusters adjacent.
/// </summary>
internal sealed class ProfilePanels
{
    private const int MostClusters = 60, MostColumns = 50;

    /// <summary>Points from which a feature's range is taken.</summary>
    private const int SampledPoints = 20_000;

    private readonly ClusterProfiles profiles;
    private readonly PointSet points;
    private readonly Partition partition;
    private readonly int[] clusters;
    private readonly string[] rows;

    private ProfilePanels(ConsensusOutcome outcome, ClusterProfiles profiles)
    {
        (this.profiles, points, partition) = (profiles, outcome.Points!, outcome.Main.Partition);
        clusters = Seriation.Order(Math.Min(MostClusters, partition.CommunityCount), (a, b) =>
            Math.Sqrt(profiles.Medians.Sum(median => (median[a] - median[b]) * (median[a] - median[b]))));
        var labels = new ClusterLabels(outcome);
        rows = Array.ConvertAll(clusters, cluster => labels[cluster]);
    }

    public static ProfilePanels? Of(ConsensusOutcome outcome) =>
        outcome.Profiles is { } profiles ? new ProfilePanels(outcome, profiles) : null;

    public string Render() => Html.Panel(
        "What each cluster is like",
        "The median of each feature, shaded within that feature's range. Like clusters are adjacent."
            + Part(clusters.Length, partition.CommunityCount, "largest")
            + Part(MostColumns, profiles.Features.Count, "features that differ most"),
        Medians()) + Html.Panel(
        "Clusters by sample",
        "Each cluster's share of each sample. A cluster that one sample has alone may be an effect of its batch."
            + Part(MostColumns, profiles.Samples.Count, "first samples"),
        profiles.Samples.Count > 0 ? Shares() : null);

    public Picture Medians()
    {
        int[] features = [.. Enumerable.Range(0, profiles.Features.Count)
            .OrderByDescending(feature => Shown(feature).Max() - Shown(feature).Min()).Take(MostColumns).Order()];
        (double Low, double High)[] ranges = Array.ConvertAll(features, RangeOf);
        return new HeatMap(rows, Array.ConvertAll(features, feature => profiles.Features[feature]), Cell)
        {
            Remarks = Array.ConvertAll(clusters, cluster =>
                $"{partition.Sizes[cluster]:N0} ({Share((double)partition.Sizes[cluster] / partition.VertexCount)})"),
            Key = ("low", "high"),
        }.Draw("profiles");

        (double, string) Cell(int row, int column)
        {
            ((double low, double high), double median) =
                (ranges[column], profiles.Medians[features[column]][clusters[row]]);
            return (high > low ? (median - low) / (high - low) : 0, $"{median:G4}");
        }
    }

    private static string Part(int shown, int all, string which) =>
        shown < all ? $" These are the {shown} {which} of {all:N0}." : "";

    private static string Share(double share) => share is > 0 and < 0.001 ? "under 0.1%" : $"{100 * share:0.#}%";

    private IEnumerable<double> Shown(int feature) => clusters.Select(cluster => profiles.Medians[feature][cluster]);

    /// <summary>
    /// From the first to the last percentile of the points, widened to hold rare clusters. The range of the medians
    /// alone would make a feature on which all clusters agree look as telling as any.
    /// </summary>
    private (double, double) RangeOf(int feature)
    {
        int count = Math.Min(points.Count, SampledPoints), tail = count / 100;
        float[] values =
            [.. Enumerable.Range(0, count).Select(at => points[(int)((long)at * points.Count / count)][feature])];
        Array.Sort(values);
        return (Shown(feature).Append(values[tail]).Min(), Shown(feature).Append(values[^(tail + 1)]).Max());
    }

    private Picture Shares()
    {
        int[][] counts = [.. profiles.Counts.Take(MostColumns)];
        double[][] shares = [.. clusters.Select(cluster =>
            Array.ConvertAll(counts, sample => (double)sample[cluster] / Math.Max(1, sample.Sum())))];
        return new HeatMap(rows, [.. profiles.Samples.Take(MostColumns)], Cell)
        {
            Remarks = Array.ConvertAll(shares, row => $"{Share(row.Min())} to {Share(row.Max())}"),
            Key = ("none", "the row's highest"),
        }.Draw("samples");

        (double, string) Cell(int row, int column) => (
            shares[row][column] > 0 ? shares[row][column] / shares[row].Max() : 0,
            $"{counts[column][clusters[row]]:N0} ({Share(shares[row][column])})");
    }
}
