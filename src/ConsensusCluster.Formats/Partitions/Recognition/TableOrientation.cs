using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Tells whether a table has a run in each row, and not in each column. Runs agree with one another, so the rows and the
/// columns of a random part of the table are each taken as partitions, and their mean adjusted Rand indices compared.
/// </summary>
internal static class TableOrientation
{
    private const int FewestColumns = 12, MostSampled = 128, Comparisons = 24, TallBytes = 8 << 20;

    /// <exception cref="InputException">The runs may lie either way.</exception>
    public static bool HasRunsInRows(TextInput input, Sample sample)
    {
        int width = sample.Width;
        if (width < FewestColumns || NamesRunsInColumns(sample.Rows[0]))
        {
            return false;
        }

        // A part must come from the whole table: the first vertices may all lie in one cluster.
        bool IsWide(int rows) => 2L * rows <= width;
        if (input.Length > TallBytes && !IsWide((int)(input.Length / (sample.LongestLine + 1))))
        {
            return false;
        }

        ReadOnlySpan<byte> text = input.Peek(TallBytes);
        if (text.Length >= TallBytes && !(IsWide(text.Count((byte)'\n')) && IsWide((text = input.Peek(Limits.LineBytes)).Count((byte)'\n'))))
        {
            return false;
        }

        int[][] rows = TakePart(text, sample);
        if (rows.Length < 2)
        {
            return sample.Rows.Count == 1 || (rows.Length == 1 && ColumnWords.NameRun(sample.Rows[^1][0]));
        }

        int[][] columns = [.. Enumerable.Range(0, rows[0].Length).Select(column => Array.ConvertAll(rows, row => row[column]))];
        double ofRows = Agreement(rows), lead = ofRows - Agreement(columns);
        bool rowsAreNamed = sample.Rows.Skip(1).All(row => ColumnWords.NameRun(row[0])) || ColumnWords.NameRun(sample.Rows[0][0]);
        if (rowsAreNamed && lead > -0.1)
        {
            return true;
        }

        // A run has every label, while a vertex has few unless the labels are shuffled.
        if (ofRows < 0.3 || MeanLabels(rows) < 0.9 * MeanLabels(columns))
        {
            return false;
        }

        // With few runs or two clusters, both ways agree about as well. Then only names show what the rows are.
        bool isWide = IsWide(text.Count((byte)'\n')), leads = lead >= 0.15;
        if (leads ? !isWide : isWide && ofRows >= 0.5 && !HasNamedRows(sample))
        {
            throw new InputException(input.Name, "the table looks transposed, since its rows agree with one another as runs do; "
                + "say --partition-format rows if each row is a run, or --partition-format table if each is a vertex");
        }

        return leads;
    }

    private static bool HasNamedRows(Sample sample) =>
        sample.Rows.Skip(1).All(row => !Sample.IsReal(row[0]) && !row.Cells.Skip(1).Contains(row[0]));

    private static bool NamesRunsInColumns(SampleRow header) =>
        ColumnWords.NameVertices(header[0])
        || (header[header.Count / 2] is var name && ColumnWords.NameLabels(name) && !ColumnWords.NameIds(name)
            && TopRow.Shape(name) != "X0"
            && header.Cells.Distinct().Count() == header.Count);

    // It leaves out the first column, and a first row of distinct cells, which may hold names.
    private static int[][] TakePart(ReadOnlySpan<byte> text, Sample sample)
    {
        var random = new Random(1);
        List<Range> lines = [];
        foreach (Range line in text.Split((byte)'\n'))
        {
            lines.Add(line);
        }

        SampleRow first = sample.Rows[0];
        int skipped = (int)first.Line - (first.Cells.Distinct().Count() == first.Count ? 0 : 1);
        Range[] chosen = [.. lines.Skip(skipped)];
        int[] columns = [.. Enumerable.Range(1, sample.Width - 1)];
        random.Shuffle(chosen);
        random.Shuffle(columns);

        Fields fields = sample.NewFields();
        var labels = new NameTable();
        List<int[]> rows = [];
        foreach (Range line in chosen)
        {
            if (rows.Count < MostSampled && !Token.IsComment(Token.Trim(text[line])) && fields.Split(text[line]) && fields.Width > 1)
            {
                rows.Add([.. columns.Take(MostSampled).Select(column => Token.IsMissing(fields[column]) ? -1 : labels.Add(fields[column]))]);
            }
        }

        return [.. rows];
    }

    private static double MeanLabels(int[][] lists) => lists.Average(labels => labels.Distinct().Count());

    // A list that joins all or nothing is no evidence of a run.
    private static double Agreement(int[][] lists) => Enumerable.Range(0, Math.Min(Comparisons, lists.Length)).Average(i =>
    {
        Partition a = Partition.FromPartialLabels(lists[i]), b = Partition.FromPartialLabels(lists[(i + 1) % lists.Length]);
        bool isTrivial = IsTrivial(a) || IsTrivial(b);
        return !isTrivial && PartitionDistances.Between(a, b).AdjustedRand is not double.NaN and double index ? index : 0;
    });

    private static bool IsTrivial(Partition partition) =>
        partition.JoinedPairs == 0 || partition.CommunityCount - partition.AbsentCount == 1;
}
