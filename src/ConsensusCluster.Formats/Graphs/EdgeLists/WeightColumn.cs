namespace ConsensusCluster.Formats;

/// <summary>Finds the column of an edge list that holds the weights, and says what may be wrong with it.</summary>
internal static class WeightColumn
{
    public const string DistanceAdvice = "but a larger weight means a closer pair; turn them into similarities, "
        + "or keep only the near pairs and use --ignore-weights";

    /// <summary>The column, or -1.</summary>
    public static int Find(EdgeTable table, EdgeEnds ends) =>
        ends.AreSif ? -1 : ByHeader(table, ends) ?? AfterTheEnds(table, ends) ?? -1;

    public static void Explain(EdgeTable table, SampleColumn weights, bool userKnows, List<string> notes)
    {
        string taken = $"{table.File}: took {weights.Title} as weights";
        if (EdgeWords.IsDistance(weights.Name))
        {
            notes.Add($"{taken}. Its name suggests distances, {DistanceAdvice}");
        }
        else if (weights.LooksLikeUnixTime && !EdgeWords.IsWeight(weights.Name))
        {
            notes.Add($"{taken}, but it looks like times; --ignore-weights leaves it out");
        }
        else if (!userKnows && weights.Name.Length > 0 && !IsHeadedWeight(weights.Name))
        {
            notes.Add($"{taken}; --ignore-weights leaves it out");
        }

        if (table.Rows.Find(row => row[weights.Index].Contains(',') && Sample.IsReal(row[weights.Index])) is { } comma)
        {
            notes.Add($"{table.File}:{comma.Line}: took the comma in weights such as "
                + $"{Wording.Quote(comma[weights.Index])} as a decimal point");
        }
    }

    private static bool IsHeadedWeight(string name) => name.Equals("weight", StringComparison.OrdinalIgnoreCase);

    // Source,Target,Type,Weight
    private static int? ByHeader(EdgeTable table, EdgeEnds ends)
    {
        int? likely = null;
        for (int column = 0; column < table.Names.Length; column++)
        {
            if (column != ends.Source && column != ends.Target && EdgeWords.IsWeight(table.Names[column]))
            {
                if (IsHeadedWeight(table.Names[column]))
                {
                    return column;
                }

                likely = table[column].IsNumeric ? column : likely;
            }
        }

        return likely;
    }

    // ann,bob,0.5
    private static int? AfterTheEnds(EdgeTable table, EdgeEnds ends)
    {
        int next = Math.Max(ends.Source, ends.Target) + 1;
        bool isHeaded = table.Names.Length > next, isLast = table.Names.Length <= next + 1;

        // Such a field must be a weight, or an unquoted name with a separator in it would pass for two vertices.
        bool isUnexplained = !isHeaded && (table.Sample.Separator == Fields.Whitespace || table.Sample.Width <= next);
        return isUnexplained || (isLast && IsMostlyNumeric(table, next) && !EdgeWords.IsNoWeight(table[next].Name))
            ? next : null;
    }

    // By rows, not values: one faulty weight among many of 1 is a fault to report.
    private static bool IsMostlyNumeric(EdgeTable table, int column) =>
        table[column].IsNumeric || (table.Rows.Count > 1 && table.Sample.ColumnIs(column, Sample.IsReal));
}
