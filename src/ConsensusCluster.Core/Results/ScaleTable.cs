using static System.FormattableString;

namespace ConsensusCluster.Core;

/// <summary>A scan's table of scales, for the terminal and the report.</summary>
internal static class ScaleTable
{
    /// <summary>The header, then a row for each scale. A narrow table gives an offer's rank alone.</summary>
    public static string[][] Cells(ScanResult scan, bool isNarrow = false)
    {
        (string Name, bool IsShown, Func<Scale, string> Cell)[] columns =
        [
            ("resolution", true, scale => Invariant($"{scale.Resolution}")),
            ("clusters", true, scale => Invariant($"{scale.Partition.CommunityCount:N0}")),
            ("fragments", scan.Recommended.Reasons.Count == 0, scale => Invariant($"{scale.Fragments.Count:N0}")),
            ("no valley", scan.IsByValleys, WithoutValley),
            ("stability", true, scale => Invariant($"{scale.Stability:0.00;-0.00;0.00}")),
            ("score", !scan.IsByValleys, scale => Invariant($"{scale.Score:F2}")),
            ("ARI", scan.Recommended.Accuracy is not null,
                scale => Invariant($"{scale.Accuracy?.AdjustedRand:0.000;-0.000;0.000}")),
            ("offered", true, Offered),
        ];
        columns = Array.FindAll(columns, column => column.IsShown);
        return
        [
            Array.ConvertAll(columns, column => column.Name),
            .. scan.Scales.Select(scale => Array.ConvertAll(columns, column => column.Cell(scale))),
        ];

        string Offered(Scale scale) => scale.Rank switch
        {
            null => "",
            1 when !isNarrow => scan.IsFallback ? "rank_1, fallback" : "rank_1, recommended",
            int rank => Invariant($"rank_{rank}"),
        };
    }

    /// <summary>Numbers to the right of their columns, and the last column's words to the left.</summary>
    public static IEnumerable<string> Lines(ScanResult scan)
    {
        string[][] cells = Cells(scan);
        int[] widths = [.. cells[0].SkipLast(1).Select((_, column) => cells.Max(row => row[column].Length)), 0];
        return cells.Select(row =>
            string.Join("  ", row.Select((cell, column) => cell.PadLeft(widths[column]))).TrimEnd());
    }

    private static string WithoutValley(Scale scale) =>
        scale.Rank is null ? "" : Invariant($"{scale.Reasons.Count(reason => reason.HasValley == false):N0}");
}
