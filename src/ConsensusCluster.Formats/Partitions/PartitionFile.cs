namespace ConsensusCluster.Formats;

/// <summary>The partitions of one file, on its own rows, before these are matched with the graph and the other files.</summary>
/// <param name="Name">The file.</param>
/// <param name="Ids">The id of each row; null if the file only lists labels in vertex order.</param>
/// <param name="Columns">The partitions, each under its column's name; that is empty where the file has no named columns.</param>
internal sealed record PartitionFile(string Name, IdList? Ids, IReadOnlyList<NamedPartition> Columns)
{
    public int RowCount => Columns[0].Partition.VertexCount;

    /// <summary>Whether the rows are in an order of the user's, as they are in all but a list of communities.</summary>
    public bool IsTable { get; init; } = true;

    /// <summary>What picks the first partition among the file's columns; null if the file has no columns to pick.</summary>
    public string? FirstColumn { get; init; }

    /// <summary>Whether the file has columns of labels that were not picked.</summary>
    public bool HasOtherColumns { get; init; }

    public long Unclustered { get; init; }

    /// <summary>The line of a row, for messages; 0 if it has none.</summary>
    public Func<int, long> LineOf { get; init; } = _ => 0;

    /// <summary>The file read with its blank lines as missing labels, where that is possible too.</summary>
    public PartitionFile? WithBlankLines { get; init; }

    /// <summary>The ids, if this file of one value a line is a list of communities that have one vertex each.</summary>
    public IdList? SingletonIds { get; init; }

    /// <summary>How the file was understood and how to change that, to end a message that its vertices do not fit.</summary>
    public string Reading { get; init; } = "";
}
