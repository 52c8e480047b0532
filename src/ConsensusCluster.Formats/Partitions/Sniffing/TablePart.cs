using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Some rows and columns of a table, drawn at random from all of it, and how much each way looks like runs. Runs agree
/// with one another, so rows and columns are each taken as partitions, and their mean adjusted Rand indices compared.
/// </summary>
internal sealed class TablePart
{
    private const int MostSampled = 128, Comparisons = 24;

    private readonly int[][] rows, columns;
    private readonly NameTable names = new();
    private readonly int numberedRows;

    /// <summary>Draws the part. It leaves out the first column and any header, which may hold names.</summary>
    public TablePart(ReadOnlySpan<byte> text, Sample sample, bool hasHeader)
    {
        List<Range> all = [];
        foreach (Range line in text.Split((byte)'\n'))
        {
            all.Add(line);
        }

        Range[] lines = [.. all.Skip((int)sample.Rows[0].Line - (hasHeader ? 0 : 1))];
        int[] order = [.. Enumerable.Range(1, sample.Width - 1)];
        int[] drawing = [.. Enumerable.Range(0, lines.Length)];
        var random = new SeededRandom(1);
        random.Shuffle(drawing);
        random.Shuffle(order);
        int[] places = [.. order.Take(MostSampled)];

        Fields fields = sample.NewFields();
        List<int[]> drawn = [];
        foreach (Range line in drawing.Select(row => lines[row]))
        {
            if (drawn.Count < MostSampled && !Token.IsComment(Token.Trim(text[line])) && fields.Split(text[line])
                && fields.Width > 1)
            {
                drawn.Add(Array.ConvertAll(places, column => Code(fields[column])));
                numberedRows += lines.Length <= MostSampled && IsNumbered(order.Select(column => Code(fields[column])))
                    ? 1 : 0;
            }
        }

        rows = [.. drawn];
        columns = [.. places.Select((_, column) => Array.ConvertAll(rows, row => row[column]))];
    }

    public int RowCount => rows.Length;

    public double RowAgreement => Agreement(rows);

    public double ColumnAgreement => Agreement(columns);

    /// <summary>
    /// A run has every label, while a vertex has few unless each run numbers its clusters in its own way.
    /// </summary>
    public bool RowsHaveFewerLabels => MeanLabels(rows) < 0.9 * MeanLabels(columns);

    /// <summary>
    /// Whether the rows use the numbers from 0 or 1 without gaps, as runs do, and the columns do not.
    /// </summary>
    public bool OnlyRowsAreNumbered =>
        numberedRows >= 0.8 * rows.Length && columns.Count(IsNumbered) < 0.2 * columns.Length;

    private static bool IsNumbered(IEnumerable<int> codes)
    {
        HashSet<int> distinct = [.. codes.Where(code => code >= 0)];
        return distinct.Count > 0 && distinct.All(code => code % 2 == 0) && distinct.Count >= 0.9 * distinct.Max() / 2;
    }

    private static double MeanLabels(int[][] lists) => lists.Average(codes => codes.Distinct().Count());

    private static double Agreement(int[][] lists) =>
        Enumerable.Range(0, Math.Min(Comparisons, lists.Length)).Average(i =>
    {
        Partition a = Partition.FromPartialLabels(lists[i]),
            b = Partition.FromPartialLabels(lists[(i + 1) % lists.Length]);
        double index = IsTrivial(a) || IsTrivial(b) ? 0 : PartitionDistances.Between(a, b).AdjustedRand;
        return double.IsNaN(index) ? 0 : index;
    });

    // A list that joins all or nothing is no evidence of a run.
    private static bool IsTrivial(Partition partition) =>
        partition.JoinedPairs == 0 || partition.CommunityCount - partition.AbsentCount == 1;

    // Numbers get even codes and names odd ones.
    private int Code(ReadOnlySpan<byte> label) => label switch
    {
        _ when MissingWords.Include(label) => -1,
        _ when Numbers.TryParseWhole(label, out long number) && number < 1 << 30 => 2 * (int)number,
        _ => (2 * names.Add(label)) + 1,
    };
}
