namespace ConsensusCluster.Core;

/// <summary>
/// Pairs rows with columns, each at most once, so that the weights of the pairs sum to the most. Rows join one at a
/// time along a shortest augmenting path, with a price on each column that keeps Dijkstra's method valid (the Hungarian
/// method). A search reads only the candidates that it reaches, so sparse problems take about linear time.
/// </summary>
internal sealed class Assignment
{
    private const int None = -1;

    private readonly Candidate[] candidates;
    private readonly Buckets candidatesOfRow;
    private readonly int[] takenByRow, rowOfColumn;
    private readonly long[] prices;

    private Assignment(int rows, int columns, IEnumerable<Candidate> given)
    {
        // Each row has a column of its own, worth nothing, which stands for staying unpaired.
        candidates = [.. given, .. Enumerable.Range(0, rows).Select(row => new Candidate(row, columns + row, 0))];
        candidatesOfRow = new Buckets(Array.ConvertAll(candidates, candidate => candidate.Row), rows);
        (takenByRow, rowOfColumn, prices) = (new int[rows], new int[columns + rows], new long[columns + rows]);
        Array.Fill(takenByRow, None);
        Array.Fill(rowOfColumn, None);
    }

    /// <summary>The column of each row, or -1. Only candidates are paired, and their weights are positive.</summary>
    public static int[] Best(int rows, int columns, IEnumerable<Candidate> candidates)
    {
        var assignment = new Assignment(rows, columns, candidates);
        for (int row = 0; row < rows; row++)
        {
            assignment.Add(row);
        }

        return [.. assignment.takenByRow.Select(taken => assignment.candidates[taken].Column)
            .Select(column => column < columns ? column : None)];
    }

    private void Add(int row)
    {
        var settled = new Dictionary<int, (long Distance, int Via)>();
        var reached = new PriorityQueue<int, (long Distance, int Via)>();
        Reach(row, 0, reached);
        while (reached.TryDequeue(out int column, out (long Distance, int Via) path))
        {
            if (!settled.TryAdd(column, path))
            {
                continue;
            }

            int holder = rowOfColumn[column];
            if (holder == None)
            {
                Augment(column, settled);
                return;
            }

            Reach(holder, path.Distance - Cost(takenByRow[holder]), reached);
        }
    }

    // The candidate's number breaks ties, so the result does not depend on how the queue is built.
    private void Reach(int row, long distance, PriorityQueue<int, (long, int)> reached)
    {
        foreach (int candidate in candidatesOfRow[row])
        {
            reached.Enqueue(candidates[candidate].Column, (distance + Cost(candidate), candidate));
        }
    }

    private void Augment(int freeColumn, Dictionary<int, (long Distance, int Via)> settled)
    {
        long length = settled[freeColumn].Distance;
        foreach ((int column, (long distance, _)) in settled)
        {
            prices[column] += length - distance;
        }

        for (int column = freeColumn; column != None;)
        {
            int via = settled[column].Via, row = candidates[via].Row, given = takenByRow[row];
            (takenByRow[row], rowOfColumn[column]) = (via, row);
            column = given == None ? None : candidates[given].Column;
        }
    }

    private long Cost(int candidate) => prices[candidates[candidate].Column] - candidates[candidate].Weight;

    /// <summary>A row and a column that may be paired, and what that is worth.</summary>
    internal readonly record struct Candidate(int Row, int Column, long Weight);
}
