namespace ConsensusCluster.Core;

/// <summary>
/// Label propagation, of Raghavan, Albert and Kumara (2007): each vertex in turn takes the label with the most weight
/// among its neighbours, until all hold such a label.
/// </summary>
internal static class LabelPropagation
{
    // Random ties let labels spread, but on a path they wander without end. After these sweeps a tied vertex stays.
    private const int SweepsWithFreeTies = 16;

    public static int[] FindLabels(DetectionGraph graph, VisitOrder visits, CancellationToken cancellation)
    {
        AdjacencyRows rows = graph.Rows;
        RowBlock[] blocks = [.. rows.Blocks];
        var tally = new LinkTally(rows.RowCount);
        int[] labels = Sequence.UpTo(rows.RowCount), order = new int[rows.RowCount];
        bool[] settled = new bool[rows.RowCount];
        bool changed = true;
        for (int sweep = 0; changed; sweep++)
        {
            changed = false;
            visits.Draw(order, graph.Places);
            foreach (int vertex in order)
            {
                if (settled[vertex])
                {
                    continue;
                }

                cancellation.ThrowIfCancellationRequested();
                tally.Add(blocks, vertex, labels);
                long own = tally[labels[vertex]];
                (int label, long weight, int ties) = DrawHeaviest(tally, visits.Random);
                bool free = sweep < SweepsWithFreeTies && ties > 1;
                settled[vertex] = !free;
                if (label != labels[vertex] && (weight > own || free))
                {
                    labels[vertex] = label;
                    changed = true;
                    foreach (int neighbour in rows[vertex])
                    {
                        settled[neighbour] &= labels[neighbour] == label;
                    }
                }
            }
        }

        return labels;
    }

    private static (int Label, long Weight, int Ties) DrawHeaviest(LinkTally tally, SeededRandom random)
    {
        (int Label, long Weight, int Ties) best = default;
        foreach (int label in tally.Finish())
        {
            long weight = tally.Take(label);
            if (weight > best.Weight)
            {
                best = (label, weight, 1);
            }
            else if (weight == best.Weight && random.Next(++best.Ties) == 0)
            {
                best.Label = label;
            }
        }

        return best;
    }
}
