using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Warns of columns and rows that were taken as measurements, and may be none.</summary>
internal static class FeatureAudit
{
    /// <summary>Rows to look at, spread over the table, which may be sorted by its labels.</summary>
    private const int SampledRows = 2000;

    /// <summary>In fewer rows, whole numbers are distinct or repeated by chance.</summary>
    private const int FewestRows = 20;

    /// <summary>A clustering seldom has more labels, and an instrument's whole numbers seldom fewer levels.</summary>
    private const int MostLabels = 100;

    public static IEnumerable<Finding> Of(PointSet points, VertexIds ids, bool wereChosen)
    {
        if (ids[^1].ToUpperInvariant() is "TOTAL" or "SUM" or "MEAN" or "AVERAGE" or "MEDIAN")
        {
            yield return Finding.Warning(
                "summary_row", $"the last row, '{ids[^1]}', was taken as a point; if it sums up the others, remove it");
        }

        if (points.Dimensions > points.Count && points.Dimensions > MostLabels)
        {
            Phrase shape = $"there are more features ({points.Dimensions:N0}) than points ({points.Count:N0})";
            yield return Finding.Warning("wide_table", $"{shape}; if the points are the columns, transpose the table");
        }

        if (wereChosen || points.Count < FewestRows)
        {
            yield break;
        }

        int count = Math.Min(points.Count, SampledRows);
        int[] rows = [.. Enumerable.Range(0, count).Select(at => (int)((long)at * points.Count / count))];
        int[] whole = [.. Enumerable.Range(0, points.Dimensions)
            .Where(feature => Array.TrueForAll(rows, row => float.IsInteger(points[row][feature])))];

        // Among counts, whole numbers are nothing special.
        foreach (int feature in 2 * whole.Length <= points.Dimensions ? whole : [])
        {
            int distinct = rows.Select(row => points[row][feature]).Distinct().Count();
            if (distinct == count || (distinct > 1 && distinct <= Math.Min(MostLabels, count / 2)))
            {
                string name = points.Features[feature], kind = distinct == count ? "ids" : "labels";
                Phrase doubt = $"'{name}' was taken as a feature, but its whole numbers look like {kind}";
                yield return Finding.Warning(
                    "doubtful_feature", $"{doubt}; {Setting.Option("features", $"'!{name}'")} leaves it out");
            }
        }
    }
}
