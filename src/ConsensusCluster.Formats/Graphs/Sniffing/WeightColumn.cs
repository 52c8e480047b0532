using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Finds the column of an edge list that holds the weights, and their scale.</summary>
internal static class WeightColumn
{
    /// <summary>The column, or -1.</summary>
    public static int Find(EdgeTable table, EdgeEnds ends) =>
        ends.AreSif ? -1 : ByHeader(table, ends) ?? AfterTheEnds(table, ends) ?? -1;

    /// <summary>A power of two that brings weights beyond single precision near 1; or else 1.</summary>
    public static double Scale(SampleColumn weights)
    {
        static double Parse(string cell) =>
            double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && double.IsFinite(value) ? value : 0;
        double largest = weights.Cells.Max(Parse);
        return largest > float.MaxValue ? Math.ScaleB(1, -Math.ILogB(largest)) : 1;
    }

    public static bool IsHeadedWeight(string name) => name.Equals("weight", StringComparison.OrdinalIgnoreCase);

    // Source,Target,Type,Weight
    private static int? ByHeader(EdgeTable table, EdgeEnds ends)
    {
        int[] others = [.. Enumerable.Range(0, table.Names.Length).Except([ends.Source, ends.Target])];
        SampleColumn[] named =
            [.. others.Where(index => Vocabulary.IsWeight(table.Names[index])).Select(index => table[index])];

        // An x is a weight only for want of a better one, and never beside a y.
        bool hasY = others.Any(index => Vocabulary.Plain(table.Names[index]) == "Y");
        return (Array.Find(named, column => IsHeadedWeight(column.Name))
            ?? Array.FindLast(named, column => column.IsNumeric && WeightWords.IsWeight(column.Name))
            ?? Array.FindLast(named, column => column.IsNumeric && !hasY))?.Index;
    }

    // ann,bob,0.5
    private static int? AfterTheEnds(EdgeTable table, EdgeEnds ends)
    {
        int next = Math.Max(ends.Source, ends.Target) + 1;
        bool isHeaded = table.Names.Length > next, isLast = table.Names.Length <= next + 1;

        // Such a field must be a weight, or an unquoted name with a separator in it would pass for two vertices.
        bool isUnexplained = !isHeaded && (table.Sample.Separator == Fields.Whitespace || table.Sample.Width <= next);
        return isUnexplained || (isLast && IsMostlyNumeric(table, next) && !Vocabulary.IsNoWeight(table[next].Name))
            ? next : null;
    }

    // By rows, not values: one faulty weight among many of 1 is a fault to report.
    private static bool IsMostlyNumeric(EdgeTable table, int column) =>
        table[column].IsNumeric || (table.Rows.Count > 1 && table.Sample.ColumnIs(column, Sample.IsReal));
}
