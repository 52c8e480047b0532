namespace ConsensusCluster.Core;

/// <summary>
/// Typed columns of equal length: what the writers put in a file, and what Python and R make a data frame of.
/// </summary>
internal sealed record ResultTable(IReadOnlyList<TableColumn> Columns)
{
    public int RowCount => Columns[0].Length;

    public TableColumn? this[string name] => Columns.FirstOrDefault(column => column.Name == name);
}

internal abstract record TableColumn(string Name, int Length);

/// <summary>Vertex numbers, which each front end replaces with the user's ids.</summary>
internal sealed record VertexColumn(string Name, ReadOnlyMemory<int> Vertices) : TableColumn(Name, Vertices.Length);

/// <summary>Whole numbers. A negative one is missing.</summary>
internal sealed record WholeColumn(string Name, ReadOnlyMemory<int> Values) : TableColumn(Name, Values.Length);

/// <summary>Real numbers. NaN is missing.</summary>
internal sealed record RealColumn(string Name, ReadOnlyMemory<double> Values) : TableColumn(Name, Values.Length)
{
    /// <summary>Whether text gives four decimals, as suits a share, and not six significant digits.</summary>
    public bool IsShare { get; init; }
}

/// <summary>Text, as positions in a list of levels. A negative code is missing.</summary>
internal sealed record TextColumn(string Name, ReadOnlyMemory<int> Codes, IReadOnlyList<string> Levels)
    : TableColumn(Name, Codes.Length);
