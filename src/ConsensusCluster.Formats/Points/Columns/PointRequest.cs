namespace ConsensusCluster.Formats;

/// <summary>The files of points to read, and how to read them.</summary>
public sealed record PointRequest
{
    /// <summary>
    /// CSV, TSV, FCS, NumPy, Parquet or AnnData files, or folders of FCS files. Several are samples of one study.
    /// </summary>
    public required IReadOnlyList<string> Files { get; init; }

    /// <summary>
    /// Names or patterns of the features; one that starts with <c>!</c> leaves features out. By default, every column
    /// of numbers that is a measurement.
    /// </summary>
    public IReadOnlyList<string> Features { get; init; } = [];

    /// <summary>The matrix of an AnnData file: a key of <c>obsm</c>, or <c>X</c>. By default <c>X_pca</c>.</summary>
    public string? Key { get; init; }

    /// <summary>
    /// The cofactor of arcsinh(x / cofactor), or 0 for no transform. By default FCS files get the cofactor of their
    /// instrument, and other files none.
    /// </summary>
    public double? Arcsinh { get; init; }

    /// <summary>Whether to give each feature mean 0 and variance 1, after any transform.</summary>
    public bool Standardize { get; init; }

    /// <summary>Whether to apply the spillover matrix of an FCS file.</summary>
    public bool Compensate { get; init; } = true;

    /// <summary>The column of ids: a name, a number from 1, or <c>none</c>; null to tell from the content.</summary>
    public string? IdColumn { get; init; }

    /// <summary>Whether text tables start with a header; null to tell from their content.</summary>
    public bool? TableHeader { get; init; }

    /// <summary>Columns to read as labels, such as a known cell type. They are never features.</summary>
    public IReadOnlyList<string> LabelColumns { get; init; } = [];

    /// <summary>The bytes of memory that the job may use; by default, what the process can have.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>The most threads to use; 0 means one for each core.</summary>
    public int Threads { get; init; }
}
