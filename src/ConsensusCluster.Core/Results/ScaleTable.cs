namespace ConsensusCluster.Core;

/// <summary>A scan's table of scales, for the terminal and the report.</summary>
internal static class ScaleTable
{
    /// <summary>The header, then a row for each scale. A narrow table gives an offer's rank alone.</summary>
    public static string[][] Cells(ScanResult scan, bool isNarrow = false) =>
    [
        [
            "resolution", "clusters", "fragments", "stability", "score",
            .. Optional(scan.Recommended, _ => "ARI"), "offered",
        ],
        .. scan.Scales.Select(scale => (string[])
        [
            $"{scale.Resolution}",
            $"{scale.Partition.CommunityCount:N0}",
            $"{scale.Fragments.Count:N0}",
            $"{scale.Stability:0.00;-0.00;0.00}",
            $"{scale.Score:F2}",
            .. Optional(scale, accuracy => $"{accuracy.AdjustedRand:0.000;-0.000;0.000}"),
            scale.Rank switch
            {
                null => "",
                1 when !isNarrow => scan.IsFallback ? "rank_1, fallback" : "rank_1, recommended",
                int rank => $"rank_{rank}",
            },
        ]),
    ];

    /// <summary>Numbers to the right of their columns, and the last column's words to the left.</summary>
    public static IEnumerable<string> Lines(ScanResult scan)
    {
        string[][] cells = Cells(scan);
        int[] widths = [.. cells[0].SkipLast(1).Select((_, column) => cells.Max(row => row[column].Length)), 0];
        return cells.Select(row =>
            string.Join("  ", row.Select((cell, column) => cell.PadLeft(widths[column]))).TrimEnd());
    }

    private static string[] Optional(Scale scale, Func<PartitionDistances, string> cell) =>
        scale.Accuracy is null ? [] : [cell(scale.Accuracy)];
}
