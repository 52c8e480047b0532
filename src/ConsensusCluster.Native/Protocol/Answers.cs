using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>The parts of an answer that the command would put in files of their own.</summary>
internal static class Answers
{
    public static FieldList Details(ConsensusOutcome outcome, bool keepPartitions)
    {
        FieldList fields = [];
        fields.AddIfKnown("profiles", outcome.ProfileTable);
        fields.AddIfKnown("other_groups", outcome.Answers.Skip(1).Select(answer => answer.Table));
        if (outcome.Scan is { } scan)
        {
            fields.Add(("scales", scan.Scales.Select(scale => AtScale(outcome, scale))));
            fields.Add(("scale_cells", ScaleTable.Cells(scan)));
        }

        if (keepPartitions)
        {
            fields.Add(("partitions", new ResultTable([.. outcome.Result.Inputs.Select(input =>
                outcome.Spread(new WholeColumn(input.Name, input.Partition.ToPartialLabels())))])));
        }

        return fields;
    }

    /// <summary>The table with the caller's number of each vertex.</summary>
    public static ResultTable Renumber(ResultTable table, int[] numbers) => new(
    [
        .. table.Columns.Select(column => column is VertexColumn ours
            ? new VertexColumn(ours.Name, Sequence.Gather(numbers, ours.Vertices.Span))
            : column),
    ]);

    /// <summary>A graph as compressed rows.</summary>
    public static FieldList Rows(AdjacencyRows rows)
    {
        if (rows.EntryCount > Array.MaxLength)
        {
            throw Refusal.Of($"{rows.EntryCount:N0} entries are too many for one matrix; give fewer neighbours");
        }

        (int[] starts, int[] targets) = (new int[rows.RowCount + 1], new int[rows.EntryCount]);
        float[] weights = new float[targets.Length];
        Array.Fill(weights, 1);
        for (int row = 0; row < rows.RowCount; row++)
        {
            rows[row].CopyTo(targets.AsSpan(starts[row]));
            rows.WeightsOf(row).CopyTo(weights.AsSpan(starts[row]));
            starts[row + 1] = starts[row] + rows[row].Length;
        }

        return
        [
            ("starts", new ReadOnlyMemory<int>(starts)),
            ("targets", new ReadOnlyMemory<int>(targets)),
            ("values", new ReadOnlyMemory<float>(weights)),
        ];
    }

    private static ResultTable AtScale(ConsensusOutcome outcome, Scale scale)
    {
        WholeColumn numbers = outcome.Answers[0].ClustersAt(scale, "cluster");
        if (outcome.Within is not { } within)
        {
            return new ResultTable([numbers]);
        }

        ClusterNames names = scale.Rank == 1 ? outcome.Answers[0].Names : within.Name(scale.Partition);
        var labels = TextColumn.Of("label", [.. names.Kept!.Labels!, .. names.Labels!]);
        return new ResultTable([numbers, labels.Select(within.Merge(scale.Partition))]);
    }
}
