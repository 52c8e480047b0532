namespace ConsensusCluster.Core;

/// <summary>
/// Compares every two inputs of an ensemble through their contingency table, from which all the distances follow. It is
/// made a row at a time, and so in time linear in the signatures. It holds the vertices that both inputs saw.
/// </summary>
internal sealed class InputPairs
{
    private readonly int[][] columns;
    private readonly int[] counts;
    private readonly int labelBound;
    private readonly int vertexCount;

    // The last label below the bound stands for an absent vertex.
    private int Absent => labelBound - 1;

    /// <summary>Takes part of a table.</summary>
    /// <param name="table">The label rows.</param>
    /// <param name="chosenColumns">The inputs to compare.</param>
    /// <param name="countOfSignature">How many vertices each row stands for; rows with none are left out.</param>
    public InputPairs(SignatureTable table, int[] chosenColumns, int[] countOfSignature)
    {
        counts = new int[countOfSignature.Length - countOfSignature.AsSpan().Count(0)];
        columns = new int[chosenColumns.Length][];
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column] = new int[counts.Length];
            labelBound = Math.Max(labelBound, table.LargestLabel(chosenColumns[column]) + 2);
        }

        for (int signature = 0, row = 0; row < counts.Length; signature++)
        {
            if (countOfSignature[signature] > 0)
            {
                for (int column = 0; column < columns.Length; column++)
                {
                    int label = table.Label(signature, chosenColumns[column]);
                    columns[column][row] = label == SignatureTable.Absent ? Absent : label;
                }

                vertexCount += counts[row++] = countOfSignature[signature];
            }
        }
    }

    /// <summary>Takes the whole of an ensemble's table.</summary>
    public static InputPairs Of(Ensemble ensemble) =>
        new(ensemble.Signatures.Table, Sequence.UpTo(ensemble.Partitions.Count), ensemble.Signatures.Counts);

    /// <summary>
    /// Split-join distance divided by twice the vertices, between every two chosen columns. Nothing shows that two
    /// inputs with no pair of vertices in common are alike, so they lie at 1.
    /// </summary>
    public double[][] SplitJoinShares(Parallelism parallelism)
    {
        double[][] shares = new double[columns.Length][];
        for (int column = 0; column < shares.Length; column++)
        {
            shares[column] = new double[shares.Length];
        }

        ForEach(parallelism, withEntropy: false, (first, second, overlap) =>
            shares[first][second] = shares[second][first] = first != second && !IsComparable(overlap)
                ? 1
                : overlap.SplitJoin / (2.0 * Math.Max(1, overlap.Vertices)));
        return shares;
    }

    /// <summary>Visits each unordered pair of columns, and each column with itself, from several threads.</summary>
    public void ForEach(Parallelism parallelism, bool withEntropy, Action<int, int, Overlap> visit) =>
        parallelism.For(columns.Length, first =>
        {
            var rows = new Buckets(columns[first], labelBound);
            int[] cells = new int[labelBound], largest = new int[labelBound], seen = new int[labelBound + 1];
            for (int second = first; second < columns.Length; second++)
            {
                parallelism.Cancellation.ThrowIfCancellationRequested();
                visit(first, second, Scan(rows, columns[second], withEntropy, cells, largest, seen));
            }
        });

    /// <summary>False if absence leaves two inputs no pair of vertices in common.</summary>
    public bool IsComparable(Overlap overlap) => overlap.Vertices >= Math.Min(2, vertexCount);

    /// <summary>One column's communities, cut down to the vertices that another column saw too.</summary>
    public Margin MarginOf(int column, int other)
    {
        int[] sizes = new int[labelBound];
        int vertices = 0;
        for (int row = 0; row < counts.Length; row++)
        {
            int count = columns[column][row] == Absent || columns[other][row] == Absent ? 0 : counts[row];
            sizes[columns[column][row]] += count;
            vertices += count;
        }

        return Margin.Of(vertices, sizes.AsSpan(SignatureTable.Alone + 1));
    }

    // A vertex that either input leaves alone is a cell of its own, though many such vertices share one label.
    private Overlap Scan(Buckets rows, int[] labels, bool withEntropy, int[] cells, int[] largestOfColumn, int[] seen)
    {
        long joined = 0, matched = 0;
        double sizeLogSize = 0;
        int vertices = 0;
        for (int community = 0; community < Absent; community++)
        {
            int seenCount = 0, largestOfRow = 0;
            foreach (int row in rows[community])
            {
                int label = labels[row], before = cells[label];
                cells[label] = before + counts[row];
                seen[seenCount] = label;
                seenCount += before == 0 ? 1 : 0;
            }

            foreach (int label in seen.AsSpan(0, seenCount))
            {
                int size = cells[label];
                cells[label] = 0;
                if (label == Absent)
                {
                    continue;
                }

                vertices += size;
                if (community == SignatureTable.Alone || label == SignatureTable.Alone)
                {
                    matched += community == label ? 2L * size : size;
                    size = 1;
                }

                joined += size * (size - 1L) / 2;
                sizeLogSize += withEntropy ? Margin.SizeLogSizeOf(size) : 0;
                largestOfRow = Math.Max(largestOfRow, size);
                largestOfColumn[label] = Math.Max(largestOfColumn[label], size);
            }

            matched += community == SignatureTable.Alone ? 0 : largestOfRow;
        }

        largestOfColumn[SignatureTable.Alone] = 0;
        foreach (ref int largest in largestOfColumn.AsSpan())
        {
            matched += largest;
            largest = 0;
        }

        return new Overlap(joined, (2L * vertices) - matched, sizeLogSize, vertices);
    }
}
