namespace ConsensusCluster.Formats;

/// <summary>What the words within a column's name, such as <c>nCount_RNA</c>, say of the column.</summary>
internal static class ColumnWords
{
    private static readonly string[] Runs =
    [
        "run", "seed", "draw", "iter", "iteration", "rep", "replicate", "trial", "boot", "bootstrap", "res", "resolution",
        "level", "partition", "clustering", "leiden", "louvain", "infomap", "kmeans", "phenograph",
    ];

    private static readonly string[] Labels =
    [
        "cluster", "label", "community", "comm", "module", "group", "class", "type", "celltype", "subtype", "kind",
        "category", "annotation", "anno", "ident", "identity", "membership", "assignment", "prediction", "predicted",
        "pred", "truth", "block", "topic", "result", "value", "what", "x", "v",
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

    public static bool NameLabels(string name) => Has(name, Runs) || Has(name, Labels);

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
