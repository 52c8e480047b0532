namespace ConsensusCluster.Formats;

/// <summary>Some rows of a sample, column by column, for the rules on graphs and on partitions alike.</summary>
internal class SampleTable(List<SampleRow> rows)
{
    private readonly Dictionary<int, SampleColumn> columns = [];

    public List<SampleRow> Rows => rows;

    /// <summary>The header; empty if there is none.</summary>
    public string[] Names { get; init; } = [];

    public SampleColumn this[int index] => columns.TryGetValue(index, out SampleColumn? column) ? column
        : columns[index] = new SampleColumn(index, index < Names.Length ? Names[index] : "", rows);
}
