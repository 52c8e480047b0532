using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>How a file of partitions is to be read, and on what grounds.</summary>
/// <param name="Format">The format.</param>
/// <param name="Basis">What decided it.</param>
/// <param name="Findings">What the user should know about the file; the later steps add to it.</param>
internal sealed record PartitionPlan(PartitionFormat Format, Basis Basis, List<Finding> Findings)
{
    /// <summary>The rule that told the format, if one did.</summary>
    public string Evidence { get; init; } = "";

    /// <summary>The first rows, if they were needed.</summary>
    public Sample? Sample { get; init; }

    public PartitionLayout? Layout { get; init; }

    /// <summary>A first row that could be a header or a vertex. The layout takes the likelier reading.</summary>
    public SampleRow? Doubtful { get; init; }
}

/// <summary>Where a text keeps its partitions.</summary>
/// <param name="FirstLine">The first line below any title and header.</param>
internal abstract record PartitionLayout(long FirstLine);

internal sealed record ClusterListLayout(long FirstLine, byte Separator) : PartitionLayout(FirstLine);

/// <param name="FirstLine">The line of the first label.</param>
/// <param name="Top">The first lines, each as one cell.</param>
/// <param name="Name">The header, or nothing.</param>
/// <param name="Promise">Pajek's line that counts the labels.</param>
internal sealed record LabelListLayout(long FirstLine, List<SampleRow> Top, string Name, SampleRow? Promise)
    : PartitionLayout(FirstLine);

/// <summary>A table with a row for each run.</summary>
/// <param name="FirstLine">The line of the ids, or of the first run.</param>
/// <param name="FirstId">The field of the first id; null if there are no ids.</param>
/// <param name="FirstLabel">The field of a run's first label: 1 if its name comes before.</param>
/// <param name="EndsInSeparator">Whether each row has an empty last field, which is no vertex.</param>
internal sealed record RunRowsLayout(long FirstLine, int? FirstId, int FirstLabel, bool EndsInSeparator)
    : PartitionLayout(FirstLine);

/// <summary>A table with a row for each vertex.</summary>
/// <param name="FirstLine">The line of the first row of data.</param>
/// <param name="Names">The name of each column; without a header, its number from 1.</param>
/// <param name="HasHeader">Whether the names come from the file.</param>
/// <param name="IdColumn">The column of vertex ids, or -1 if the rows are simply in vertex order.</param>
/// <param name="Labels">The columns to read as partitions.</param>
internal sealed record TableLayout(long FirstLine, string[] Names, bool HasHeader, int IdColumn, List<int> Labels)
    : PartitionLayout(FirstLine)
{
    /// <summary>The columns that were not picked, where only they can show that the table is stacked.</summary>
    public int[] Witnesses { get; init; } = [];

    /// <summary>Whether columns that would be read by default were not picked.</summary>
    public bool HasOtherColumns { get; init; }

    /// <summary>Whether the columns were taken without the user's word, so that they may hold anything.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>Whether the labels are paths such as <c>2:1:7</c>, of which the top level counts.</summary>
    public bool IsTree { get; init; }
}
