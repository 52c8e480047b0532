namespace ConsensusCluster.Formats;

/// <summary>What the words within a column's name, such as <c>nCount_RNA</c>, say of the column.</summary>
internal static class ColumnWords
{
    private static readonly string[] Runs =
    [
        "run", "seed", "draw", "iter", "iteration", "rep", "replicate", "trial", "boot", "bootstrap", "res",
        "resolution",
        "level", "partition", "clustering", "leiden", "louvain", "infomap", "kmeans", "phenograph",
    ];

    // Unlike the words below, these never name a batch or a condition.
    private static readonly string[] Clusters =
    [
        "cluster", "label", "community", "communities", "comm", "module", "membership", "assignment", "prediction",
        "predicted", "pred", "truth", "consensus",
    ];

    private static readonly string[] Methods =
    [
        "walktrap", "spinglass", "greedy", "fastgreedy", "spectral", "dbscan", "hdbscan", "ward", "hclust", "gmm",
        "lpa",
        "mcl", "sbm", "method", "algorithm", "random", "noise", "outlier", "shuffled",
    ];

    private static readonly string[] Labels =
    [
        "group", "class", "type", "celltype", "subtype", "kind", "category", "annotation", "anno", "ident", "identity",
        "block", "topic", "result", "value", "what", "x", "v",
    ];

    private static readonly string[] ListsOfRuns =
        ["RUN", "RUNID", "SEED", "DRAW", "ITER", "ITERATION", "TRIAL", "METHOD", "ALGORITHM", "RESOLUTION", "VARIABLE"];

    private static readonly string[] NoCluster =
    [
        "NONE", "NIL", "MISSING", "UNKNOWN", "UNASSIGNED", "UNCLUSTERED", "UNCLASSIFIED", "UNLABELLED", "UNLABELED",
        "NOISE", "OUTLIER", "OTHER", "SINGLETON", "ISOLATED", "?", ".", "-", "\\N",
    ];

    private static readonly string[] Vertices = ["vertex", "node", "cell", "barcode"];

    private static readonly string[] Items =
        ["id", "name", "sample", "gene", "protein", "person", "user", "member", "item", "word", "key", "who"];

    private static readonly string[] Measures =
    [
        "count", "ncount", "nfeature", "feature", "umi", "numi", "gene", "ngene", "read", "fragment", "total", "sum",
        "detected", "depth", "degree", "indegree", "outdegree", "eccentricity", "triangle", "size", "length", "age",
        "year", "pct", "percent", "score", "prob", "probability",
    ];

    public static bool NameRun(string name) => Has(name, Runs);

    public static bool NameLabels(string name) => Has(name, Runs) || Has(name, Clusters) || Has(name, Labels);

    /// <summary>Whether the name says that a clustering made the column.</summary>
    public static bool NameClusters(string name) =>
        Has(name, Runs) || Has(name, Clusters) || Has(name, Methods) || HeaderWords.Plain(name) == "MODULARITYCLASS";

    /// <summary>Whether the column tells which run a row belongs to.</summary>
    public static bool NameListOfRuns(string name) => Array.IndexOf(ListsOfRuns, HeaderWords.Plain(name)) >= 0;

    /// <summary>Whether a word is a label for vertices that fit no cluster, and so no name of a column.</summary>
    public static bool MeansNoCluster(string? label) => Array.IndexOf(NoCluster, label?.ToUpperInvariant()) >= 0;

    public static bool NameVertices(string name) => HeaderWords.IsId(name) && Has(name, Vertices);

    public static bool NameIds(string name) => Has(name, Vertices) || Has(name, Items);

    public static bool NameMeasurement(string name) => Has(name, Measures);

    private static bool Has(string name, string[] vocabulary) => Words(name).Any(word =>
        Array.IndexOf(vocabulary, word) >= 0 || (word[^1] == 's' && Array.IndexOf(vocabulary, word[..^1]) >= 0));

    // A word ends at anything but a letter, and before a capital that follows a small letter.
    private static IEnumerable<string> Words(string name)
    {
        for (int start = 0, end = 1; start < name.Length; start = end++)
        {
            while (end < name.Length && char.IsLetter(name[start]) && char.IsLetter(name[end])
                && !(char.IsUpper(name[end]) && char.IsLower(name[end - 1])))
            {
                end++;
            }

            if (char.IsLetter(name[start]))
            {
                yield return name[start..end].ToLowerInvariant();
            }
        }
    }
}
