namespace ConsensusCluster.Formats;

/// <summary>What common tools call their columns. Case, spaces and punctuation do not count.</summary>
internal static class HeaderWords
{
    private static readonly string[] IdWords =
    [
        "VERTEX", "VERTEXID", "VERTICES", "NODE", "NODEID", "NODES", "BARCODE", "BARCODES", "CELL", "CELLID", "CELLS",
        "CELLNAME", "CELLBARCODE",
        "OBSNAMES", "ID", "NAME", "NAMES", "ROWNAMES", "ROWNAME", "INDEX", "UNNAMED0",
    ];

    private static readonly string[] LabelWords =
    [
        "LABEL", "LABELS", "CLUSTER", "CLUSTERS", "CLUSTERID", "COMMUNITY", "MODULE", "MEMBERSHIP", "PARTITION",
        "GROUP", "CLASS",
        "MODULARITYCLASS", "CELLTYPE", "LEIDEN", "LOUVAIN", "SEURATCLUSTERS", "TRUTH",
    ];

    public static bool IsId(string cell) => Array.IndexOf(IdWords, Plain(cell)) >= 0;

    public static bool IsLabel(string cell) => Array.IndexOf(LabelWords, Plain(cell)) >= 0;

    /// <summary>
    /// Whether two cells read like <c>node1</c> and <c>node2</c>, or <c>gene_a</c> and <c>gene_b</c>. Vertices can too.
    /// </summary>
    public static bool ArePair(string first, string second)
    {
        (string a, string b) = (Plain(first), Plain(second));
        return (a, b) is ("U", "V") or ("I", "J") or ("ROW", "COL")
            || (a.Length > 1 && b.Length == a.Length && a[..^1] == b[..^1] && char.IsLetter(a[^2])
                && (a[^1], b[^1]) is ('1', '2') or ('A', 'B'));
    }

    /// <summary>The letters and digits of a cell, in upper case.</summary>
    public static string Plain(string cell) => string.Concat(cell.Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
