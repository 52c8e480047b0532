namespace ConsensusCluster.Formats;

/// <summary>The formats of graph files.</summary>
public enum GraphFormat
{
    /// <summary>Tell from the name and content.</summary>
    Auto,

    /// <summary>An edge a line.</summary>
    EdgeList,

    /// <summary>A Matrix Market coordinate file.</summary>
    MatrixMarket,

    /// <summary>METIS adjacency lists.</summary>
    Metis,

    /// <summary>A Pajek network.</summary>
    Pajek,

    /// <summary>Graph Modelling Language.</summary>
    Gml,

    /// <summary>GraphML.</summary>
    GraphML,

    /// <summary>An AnnData (.h5ad) file.</summary>
    AnnData,

    /// <summary>Cytoscape's Simple Interaction Format.</summary>
    Sif,

    /// <summary>A square matrix of weights, written in full.</summary>
    DenseMatrix,
}

/// <summary>The formats of partition files.</summary>
public enum PartitionFormat
{
    /// <summary>Tell from the name and content.</summary>
    Auto,

    /// <summary>One community a line.</summary>
    Clusters,

    /// <summary>One label a line, in vertex order.</summary>
    Labels,

    /// <summary>A vertex and its label on each line.</summary>
    Pairs,

    /// <summary>A row a vertex and a column a partition.</summary>
    Table,

    /// <summary>A Pajek or Infomap .clu file.</summary>
    Clu,

    /// <summary>Columns of <c>obs</c> in an AnnData (.h5ad) file.</summary>
    AnnData,

    /// <summary>The top modules of an Infomap .tree or .ftree file.</summary>
    InfomapTree,

    /// <summary>A row for each partition and a column for each vertex.</summary>
    Transposed,
}

/// <summary>What an empty label, <c>NA</c>, <c>NaN</c> or <c>-1</c> means.</summary>
public enum MissingLabels
{
    /// <summary>The vertex is alone in that partition.</summary>
    Alone,

    /// <summary>It is a label like any other.</summary>
    Label,

    /// <summary>The file is faulty.</summary>
    Error,

    /// <summary>That partition did not see the vertex. Files may then each list only some of the vertices.</summary>
    Absent,
}

/// <summary>The weight of an edge that is listed more than once.</summary>
public enum RepeatedEdges
{
    /// <summary>The largest of its weights.</summary>
    Largest,

    /// <summary>The sum of its weights.</summary>
    Sum,
}

/// <summary>What becomes of an edge of negative weight.</summary>
public enum NegativeEdges
{
    /// <summary>The file is faulty.</summary>
    Error,

    /// <summary>The edge is left out.</summary>
    Drop,
}

/// <summary>What a field of a plan rests on. A flag beats a name, and a name beats a guess.</summary>
internal enum Basis
{
    Guessed,

    /// <summary>The file says so: by its extension, a mark in its content, or a header.</summary>
    Named,
    Given,
}
