using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Tells the user what a plan made of a table's first rows and columns, where it had a choice.</summary>
internal sealed class ColumnChecks(string file, InputRequest request, List<Finding> findings)
{
    private static readonly Setting IgnoreWeights = Setting.Option("ignore-weights");
    private static readonly Setting Columns = Setting.Option("edge-columns");

    public void Check(GraphPlan plan, MatrixLayout matrix)
    {
        if (plan.Basis == Basis.Guessed)
        {
            Phrase otherwise = $"; {Setting.Option("graph-format", "edges")} reads its rows as edges";
            findings.Note(file, "read_as_matrix", $"read as the matrix of {Words.Vertices(matrix.Size)}, "
                + $"since {plan.Evidence}{(matrix.Sample.Width <= 4 ? otherwise : null)}");
        }

        if (request.GraphHeader is null && matrix is { HasRowNames: true, ColumnNames: [_, ..] }
            && matrix.Sample.Rows[matrix.FirstRow - 1] is var top && top.Count > matrix.Size
            && top.Cells.All(Sample.IsReal))
        {
            findings.Note(file, "first_row", $"took the numbers in its first row and column as names; "
                + $"{Setting.Option("graph-header", "no")} reads them as values");
        }
    }

    public void Check(EdgeListPlan plan)
    {
        if (plan.HeaderDoubt is { } doubt)
        {
            findings.Note(file, "first_row", doubt);
        }

        if (plan is not { Table: { } table, Layout: { Tail: not RowTail.Attributes } layout })
        {
            return;
        }

        SampleColumn? weights = request.KeepWeights && layout.Weight >= 0 && layout.Weight < table.Width
            ? table[layout.Weight] : null;
        bool userKnows = plan.Ends.Basis == Basis.Given || SayColumns(table, plan.Ends, weights);
        if (weights is not null)
        {
            CheckWeights(table, weights, userKnows);
        }

        if (plan.Ends.Basis != Basis.Given)
        {
            CheckTime(table, layout);
        }

        // order_id,shop_id may be two kinds of vertex, and employee_id,manager_id one.
        (SampleColumn source, SampleColumn target) = (table[layout.Source], table[layout.Target]);
        if (plan.Ends.Basis == Basis.Guessed && layout.Sides is null && source.IsNumeric && source.Meets(target)
            && (Vocabulary.OwnerOfId(source.Name), Vocabulary.OwnerOfId(target.Name)) is (string one, string other)
            && !ColumnPair.NameEnds([one, other]))
        {
            findings.Note(file, "one_kind_of_vertex", $"took a number in {source.Title} and in {target.Title} as one "
                + $"vertex; if they are two kinds, put the line '% bip' above the header");
        }
    }

    /// <summary>Says which columns were taken, unless there are no others and they stand where one expects.</summary>
    private bool SayColumns(EdgeTable table, EdgeEnds ends, SampleColumn? weights)
    {
        bool isUsual = ends.Basis == Basis.Named || (ends.Source, ends.Target) == (table.Start, table.Start + 1);
        bool dropsNumbers = request.KeepWeights && weights is null && table.Count == 3 && table.Third.IsNumeric
            && Math.Max(ends.Source, ends.Target) < table.Third.Index;
        if (ends.AreSif ? ends.Basis == Basis.Named : table.Count <= 3 && isUsual && !dropsNumbers)
        {
            return false;
        }

        string weighed = request.KeepWeights ? $", and {weights?.Title ?? "no column"} as weights" : "";
        findings.Note(file, "edge_columns", ends.AreSif
            ? (Phrase)$"read as SIF: a vertex, the type of link, and its targets; {Columns} picks columns instead"
            : (Phrase)($"of {table.Width} columns, took {table[ends.Source].Title} and {table[ends.Target].Title} as "
                + $"the ends of each edge{weighed}; {Columns with { Value = "SOURCE TARGET [WEIGHT]" }} picks others"));
        return true;
    }

    private void CheckWeights(EdgeTable table, SampleColumn weights, bool userKnows)
    {
        if (WeightWords.IsDistance(weights.Name))
        {
            findings.Add(InputFindings.WeightsNamedAsDistances(weights.Title).About(file));
        }
        else if (weights.LooksLikeUnixTime && !Vocabulary.IsWeight(weights.Name))
        {
            findings.Warn(file, "weights_are_times",
                $"took {weights.Title} as weights, but it looks like times; {IgnoreWeights} leaves it out");
        }
        else if (!userKnows && weights.Name.Length > 0 && !WeightColumn.IsHeadedWeight(weights.Name))
        {
            findings.Note(file, "weight_column", $"took {weights.Title} as weights; {IgnoreWeights} leaves it out");
        }

        if (table.Rows.Find(row => row[weights.Index].Contains(',') && Sample.IsReal(row[weights.Index])) is { } comma)
        {
            findings.Note($"{file}:{comma.Line}", "decimal_comma",
                $"took the comma in weights such as {Wording.Quote(comma[weights.Index])} as a decimal point");
        }
    }

    private void CheckTime(EdgeTable table, EdgeListLayout layout)
    {
        bool isWhole = table.Sample.Lines.IsWhole;
        int[] used = [layout.Source, layout.Target, layout.Weight];
        bool IsPooled(SampleColumn column) =>
            Vocabulary.IsTime(column.Name) && !used.Contains(column.Index) && (!isWhole || column.Values.Count > 1);
        if (table.Columns.FirstOrDefault(IsPooled) is { } time)
        {
            string slices = isWhole ? $"{time.Values.Count} slices" : "slices";
            findings.Warn(file, "time_ignored", $"{time.Title} is ignored, so its {slices} are pooled; "
                + $"{Setting.Command("track")} follows the clusters through time");
        }
    }
}
