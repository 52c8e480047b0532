using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Holds what was read against the guesses of its plan. What the user has said is not questioned.</summary>
/// <param name="plan">How the file was read. The checks add to its findings.</param>
/// <param name="request">The user's flags.</param>
/// <param name="picksColumns">Whether the user picked the columns.</param>
internal sealed class PartitionChecks(PartitionPlan plan, InputRequest request, bool picksColumns)
{
    private readonly List<Finding> findings = plan.Findings;

    /// <summary>The file, without any columns that say nothing.</summary>
    /// <exception cref="InputException">It seems to hold something other than partitions.</exception>
    public PartitionFile Check(PartitionFile file)
    {
        var strays = new StrayRows(file, plan, request);
        switch (plan.Layout)
        {
            // A graph knows its vertices.
            case ClusterListLayout when plan.Basis == Basis.Guessed && request.Graph is null:
                strays.CheckClusters();
                break;
            case LabelListLayout list:
                var audit = new ColumnAudit(file.Name, file.Profiles, hasHeader: list.Name.Length > 0);
                bool isOpen = plan.Basis != Basis.Given && !picksColumns;
                if (isOpen && file.Profiles[0].Kind is LabelKind.Decimal or LabelKind.Lists)
                {
                    audit.CheckRuns();
                }

                audit.Report(findings);
                if (isOpen && file.Profiles[0].Rows >= ColumnProfile.ManyValues)
                {
                    strays.CheckLabels(list.Top);
                }

                break;
            case RunRowsLayout rows when !picksColumns:
                if (file.Ids is not null && request.Graph is null)
                {
                    strays.CheckRunRows();
                }

                new ColumnAudit(file.Name, file.Profiles, hasHeader: rows.FirstLabel > 0).CheckRuns();
                break;
            case TableLayout table:
                return CheckTable(file, table);
        }

        return file;
    }

    private PartitionFile CheckTable(PartitionFile file, TableLayout layout)
    {
        // A grid of pixels looks stacked too, so a picked column is refused only beside one that counts runs.
        bool lacksIds = file.Ids is null || (file.Ids.RangeStart is not null && layout.Names[layout.IdColumn] == "");
        if (lacksIds && (layout.IsGuessed || layout.Witnesses.Length > 0)
            && StackedTable.Fault(file.Profiles) is { } fault)
        {
            bool isSure = layout.IsGuessed || file.Profiles.Exists(column => Vocabulary.IsListOfRuns(column.Name));
            findings.Warn(file.Name, "looks_stacked",
                isSure ? throw new InputException(file.Name, fault) : $"read each row as a vertex, but {fault}");
        }

        List<ColumnProfile> runs = file.Profiles[..layout.Labels.Count];
        List<ColumnProfile> empty =
            layout.IsGuessed ? runs.FindAll(ColumnAudit.SaysNothing(runs, layout.HasHeader)) : [];
        if (empty.Count > 0 && empty.Count < runs.Count)
        {
            findings.Note(file.Name, "empty_columns", $"passed over {Words.Count(empty.Count, "column")} without any "
                + $"label{(empty.Exists(column => column.Rows > 0) ? " or with one word in every row" : "")} "
                + $"({Words.Examples(empty.Select(column => column.Name))})");
            runs.RemoveAll(ColumnAudit.SaysNothing(runs, layout.HasHeader));
            file = file with { FirstColumn = runs[0].Name };
        }

        var audit = new ColumnAudit(file.Name, runs, layout.HasHeader);
        if (layout.IsGuessed)
        {
            audit.CheckRuns();
        }

        audit.Report(findings);
        if (layout.Names.Length > 2 && runs.Count > 1)
        {
            Phrase others = $"; {Setting.Option("columns")} picks others";
            Phrase turned = $", and {Setting.Option("partition-format", "rows")} takes each row as a run";
            bool isWide = layout.IsGuessed && runs.Count > Math.Max(file.RowCount, 4);
            findings.Note(file.Name, "columns_taken", $"took {Words.Count(runs.Count, "column")} as partitions "
                + $"({Words.Examples(runs.Select(column => column.Name), 8)})"
                + $"{(layout.IsGuessed ? others : null)}{(isWide ? turned : null)}");
        }

        file = file.With(runs);
        var strays = new StrayRows(file, plan, request);
        if (plan.Basis != Basis.Given)
        {
            strays.CheckTable(layout);
        }

        strays.ReportOddId();
        return file;
    }
}
