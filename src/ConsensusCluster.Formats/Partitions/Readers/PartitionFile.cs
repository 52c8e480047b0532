using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>A partition and what the user calls it.</summary>
/// <param name="Name">The path of its file, or the name of its column.</param>
/// <param name="Partition">The partition.</param>
public sealed record NamedPartition(string Name, Partition Partition);

/// <summary>A first row that could be a header or a vertex, which the graph and the other files may settle.</summary>
/// <param name="Text">The row.</param>
/// <param name="Id">The id that it has as a vertex, if the file has ids.</param>
/// <param name="IsHeader">How it was read.</param>
/// <param name="ReadOtherWay">Reads the file again.</param>
internal sealed record FirstRowDoubt(string Text, string? Id, bool IsHeader, Func<PartitionFile> ReadOtherWay);

/// <summary>
/// The partitions of one file, on its own rows, before these are matched with the graph and the other files.
/// </summary>
/// <param name="Name">The file.</param>
/// <param name="Ids">The id of each row; null if the file only lists labels in vertex order.</param>
/// <param name="Columns">
/// The partitions, each under its column's name, which is empty where the file names none.
/// </param>
internal sealed record PartitionFile(string Name, IdList? Ids, IReadOnlyList<NamedPartition> Columns)
{
    public int RowCount => Ids?.Count ?? Columns[0].Partition.VertexCount;

    /// <summary>Whether the rows are in an order of the user's, as they are in all but a list of communities.</summary>
    public bool IsTable { get; init; } = true;

    /// <summary>
    /// What picks the first partition among the file's columns; null if the file has no columns to pick.
    /// </summary>
    public string? FirstColumn { get; init; }

    /// <summary>Whether the file has columns of labels that were not picked.</summary>
    public bool HasOtherColumns { get; init; }

    /// <summary>What a missing label, or a vertex without a row, means in this file.</summary>
    public MissingLabels Missing { get; init; }

    /// <summary>The number of missing labels, over all columns.</summary>
    public long MissingCount { get; init; }

    /// <summary>A row's label in the first column, as it is written, if the request keeps labels.</summary>
    public Func<int, string>? LabelOf { get; init; }

    /// <summary>What its columns of labels look like, for the checks. Empty for a list of communities.</summary>
    public List<ColumnProfile> Profiles { get; init; } = [];

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public FirstRowDoubt? Doubt { get; init; }

    /// <summary>The line of a row, for messages; 0 if it has none.</summary>
    public Func<int, long> LineOf { get; init; } = _ => 0;

    /// <summary>
    /// For each blank line in a list of labels, the number of rows above it. Only the number of vertices can tell
    /// whether such lines are missing labels.
    /// </summary>
    public IReadOnlyList<int> BlankRows { get; init; } = [];

    public int RowCountWithBlanks => RowCount + BlankRows.Count;

    /// <summary>
    /// Whether blank lines cut the labels into several long stretches of one length, as if each were a run.
    /// </summary>
    public bool HasEqualBlocks =>
        BlankRows.Where(row => row > 0 && row < RowCount).Distinct().ToList() is [int size, ..] cuts
        && size >= ColumnProfile.ManyValues && RowCount == size * (cuts.Count + 1L)
        && cuts.TrueForAll(row => row % size == 0);

    /// <summary>The ids, if this file of one value a line is a list of communities that have one vertex each.</summary>
    public IdList? SingletonIds { get; init; }

    /// <summary>
    /// How the file was understood and how to change that, to end a message that its vertices do not fit.
    /// </summary>
    public string Reading { get; init; } = "";

    /// <summary>Whether its rows, with or without the blank ones, are so many.</summary>
    public bool HasRows(int count) => RowCount == count || RowCountWithBlanks == count;

    /// <summary>The file with these columns as its partitions.</summary>
    public PartitionFile With(List<ColumnProfile> runs) => this with
    {
        Columns = runs.ConvertAll(run => run.Labels),
        Profiles = runs,
        MissingCount = runs.Sum(run => (long)run.Missing),
        LabelOf = runs[0].LabelOf,
    };

    /// <summary>The place of each row, if the blank lines are missing labels.</summary>
    public int[] PlacesAmongBlanks()
    {
        int[] places = new int[RowCount];
        for (int row = 0, blanks = 0; row < places.Length; row++)
        {
            while (blanks < BlankRows.Count && BlankRows[blanks] <= row)
            {
                blanks++;
            }

            places[row] = row + blanks;
        }

        return places;
    }

    /// <summary>
    /// The file with each row moved to its place among <paramref name="count"/>. The others have no label.
    /// </summary>
    public PartitionFile Rearranged(int[] places, int count)
    {
        int[] labels = new int[count];
        var columns = new List<NamedPartition>(Columns.Count);
        foreach ((string name, Partition partition) in Columns)
        {
            int[] own = partition.ToPartialLabels();
            Array.Fill(labels, Missing == MissingLabels.Label ? partition.CommunityCount : -1);
            for (int row = 0; row < places.Length; row++)
            {
                labels[places[row]] = own[row];
            }

            columns.Add(new NamedPartition(name, LabelColumn.ToPartition(labels, Missing)));
        }

        long added = Missing == MissingLabels.Label ? 0 : (long)(count - places.Length) * columns.Count;
        return this with { Ids = null, Columns = columns, BlankRows = [], MissingCount = MissingCount + added };
    }
}
