namespace ConsensusCluster.Formats;

/// <summary>The files to read, and how to read them. The graph or the partitions may be absent.</summary>
public sealed record InputRequest
{
    private readonly MissingLabels? missingLabels;

    /// <summary>The graph file, or <c>-</c> for standard input.</summary>
    public string? Graph { get; init; }

    /// <summary>
    /// Partition files, label tables, folders, or patterns with <c>*</c> and <c>?</c>. <c>FILE:COLUMN</c> picks columns
    /// of one file.
    /// </summary>
    public IReadOnlyList<string> Partitions { get; init; } = [];

    /// <summary>
    /// A reference partition: a file, <c>FILE:COLUMN</c>, or a column of the table or AnnData file being read.
    /// </summary>
    public string? Truth { get; init; }

    /// <summary>Names or patterns of the columns to take from tables and AnnData files.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The format of the graph.</summary>
    public GraphFormat GraphFormat { get; init; }

    /// <summary>The format of the partitions.</summary>
    public PartitionFormat PartitionFormat { get; init; }

    /// <summary>The format of the truth.</summary>
    public PartitionFormat TruthFormat { get; init; }

    /// <summary>The matrix of an AnnData file that holds the graph; <c>connectivities</c> by default.</summary>
    public string? GraphKey { get; init; }

    /// <summary>
    /// What names the vertices of a GML, GraphML or Pajek file: <c>id</c>, <c>label</c> or <c>name</c>; null for
    /// whichever matches.
    /// </summary>
    public string? VertexKey { get; init; }

    /// <summary>
    /// A file, or <c>FILE:COLUMN</c>, that lists the name of each vertex in order, for inputs that only number them.
    /// </summary>
    public string? VertexNames { get; init; }

    /// <summary>Files that folders and patterns pass over, whatever they hold.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>
    /// What the job will write. Folders and patterns pass over what an earlier job left there, and an output that would
    /// replace an input or another output is refused before anything is read.
    /// </summary>
    public JobOutputs? Outputs { get; init; }

    /// <summary>Whether an edge list starts with a header; null to tell from its content.</summary>
    public bool? GraphHeader { get; init; }

    /// <summary>
    /// The columns of an edge list that hold the source, the target and, if there is a third, the weight: names, or
    /// numbers from 1. Empty to tell from its content.
    /// </summary>
    public IReadOnlyList<string> EdgeColumns { get; init; } = [];

    /// <summary>The weight of an edge that is listed more than once.</summary>
    public RepeatedEdges Repeats { get; init; }

    /// <summary>What becomes of an edge of negative weight.</summary>
    public NegativeEdges Negative { get; init; }

    /// <summary>
    /// Whether the edges may stay in their file until they are needed. They are then in
    /// <see cref="LoadedInputs.Edges"/> alone, and <see cref="LoadedInputs.Graph"/> may be null.
    /// </summary>
    public bool StreamEdges { get; init; }

    /// <summary>Whether label tables start with a header; null to tell from their content.</summary>
    public bool? TableHeader { get; init; }

    /// <summary>
    /// The column of a table that holds vertex ids: a name, a number from 1, or <c>none</c>; null to tell from its
    /// content.
    /// </summary>
    public string? IdColumn { get; init; }

    /// <summary>The id of the first vertex, 0 or 1, where the files leave it open.</summary>
    public int? FirstId { get; init; }

    /// <summary>
    /// What an empty label, <c>NA</c>, <c>NaN</c> or <c>-1</c> means. If this is never set, the vertex is alone in a
    /// partition and absent from the truth.
    /// </summary>
    public MissingLabels MissingLabels { get => missingLabels ?? MissingLabels.Alone; init => missingLabels = value; }

    /// <summary>Whether the user chose <see cref="MissingLabels"/>.</summary>
    internal bool MissingLabelsGiven => missingLabels is not null;

    /// <summary>Whether the texts of labels are wanted, and not only which of them are equal.</summary>
    internal bool KeepLabels { get; init; }

    /// <summary>Whether to keep edge weights. Only community detection uses them.</summary>
    public bool KeepWeights { get => field && !IgnoreWeights; init; } = true;

    /// <summary>The user's wish to do without weights, even in a job that could use them.</summary>
    public bool IgnoreWeights { get; init; }

    /// <summary>Partitions that the job will make itself; they count in the estimate of its memory.</summary>
    public int PlannedPartitions { get; init; }

    /// <summary>The bytes of memory that the job may use; by default, what the process can have.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>The most threads to use; 0 means one for each core.</summary>
    public int Threads { get; init; }
}
