namespace ConsensusCluster.Formats;

/// <summary>A format that is not read, and whose lines could pass for an edge list.</summary>
/// <param name="Name">What the file is.</param>
/// <param name="Example">Such a file. A slash stands for a line end.</param>
/// <param name="Matches">Whether the top of a file, as its trimmed lines that are not blank, is of this format.</param>
/// <param name="Advice">How to get a graph from it.</param>
internal sealed record ForeignGraph(string Name, string Example, Func<List<string>, bool> Matches, string Advice);

/// <summary>Refuses, by name, graph formats that are not read.</summary>
internal static class ForeignGraphs
{
    private const string Convert = "read it with igraph or NetworkX, and write GraphML or an edge list";

    public static readonly ForeignGraph[] All =
    [
        new("JSON", "{\"nodes\": [], \"links\": []}", IsJson,
            "write its links as an edge list, as NetworkX's node_link_graph and write_edgelist do"),
        new("an LGL file", "# a/b 1.5/c 2/# b/c 1", IsLgl, Convert),
        new("a DIMACS file", "c note/p edge 3 2/e 1 2/e 2 3", IsDimacs,
            "keep its edges as an edge list, as with awk '/^[ae] / {print $2, $3, $4}'"),
        new("a UCINET DL file", "DL n=2/data:/0 1/1 0", IsUcinet, Convert),
        new("a Graphviz DOT file", "graph G {/a -- b;/}", IsDot, Convert),
        new("a Trivial Graph Format file", "1 ann/2 bob/#/1 2", IsTrivialGraph,
            "keep the lines below its '#' as an edge list"),
        new("a LEDA, Tulip, GDF or DGS file", "LEDA.GRAPH/string/int", lines => Array.Exists(
            ["LEDA.GRAPH", "(tlp ", "nodedef>", "DGS00"], mark => lines[0].StartsWith(mark, StringComparison.Ordinal)),
                Convert),
        new("a TSPLIB file of coordinates", "NAME : x/NODE_COORD_SECTION/1 5 6", lines =>
            lines.Contains("NODE_COORD_SECTION"),
            "give the coordinates, as a table, with --points"),
        new("a Git LFS pointer", "version https:git-lfs/oid sha256:0/size 9",
            lines => lines is [['v', ..] first, string second, ..]
                && first.Contains("git-lfs", StringComparison.Ordinal)
                && second.StartsWith("oid ", StringComparison.Ordinal),
            "fetch the file itself with git lfs pull"),
    ];

    public static void Refuse(string file, SampleLines sample)
    {
        List<string> lines = [];
        foreach ((byte[] text, _) in sample.All)
        {
            lines.Add(Token.Decode(Token.Trim(text.AsSpan(0, Math.Min(text.Length, 256)))));
        }

        lines.RemoveAll(line => line.Length == 0);
        if (lines.Count > 0 && Array.Find(All, format => format.Matches(lines)) is { } found)
        {
            throw new InputException(file, $"this is {found.Name}, which is not read as a graph; {found.Advice}");
        }
    }

    private static string[] Split(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static bool IsJson(List<string> lines) =>
        lines[0][0] is '{' or '[' && Token.LooksLikeJson(Token.Encode(string.Join('\n', lines.Take(3))));

    /// <summary>
    /// A vertex follows each '#'. Unlike the titles of sections, it comes again as a neighbour, or has no pairs below.
    /// </summary>
    private static bool IsLgl(List<string> lines)
    {
        if (lines[0][0] != '#' || !lines.TrueForAll(line =>
            Split(line) is ["#", _] or ["#"] or [not ['#', ..]] or [not ['#', ..], _]))
        {
            return false;
        }

        List<string[]> rows = lines.ConvertAll(Split);
        HashSet<string> heads = [.. rows.Where(row => row is ["#", _]).Select(row => row[1])];
        bool belowItself = rows.Zip(rows.Skip(1)).Any(pair =>
            pair.First is ["#", string head] && pair.Second[0] == head);
        rows.RemoveAll(row => row[0] == "#");
        bool IsNeighbour(string[] row) =>
            row.Length == 2 ? Sample.IsReal(row[1]) : row[0].IndexOfAny([',', ';', '|']) < 0;
        return heads.Count > 0 && rows.Count > 0 && !belowItself && rows.TrueForAll(IsNeighbour)
            && (rows.Exists(row => heads.Contains(row[0]))
                || (heads.Count > 1 && rows.TrueForAll(row => row.Length == 1 || !Sample.IsWhole(row[1]))));
    }

    private static bool IsDimacs(List<string> lines) =>
        lines.FindIndex(line => line[0] != 'c') is >= 0 and int problem && lines[problem][0] == 'p'
        && Split(lines[problem]) is ["p", _, _, string edges, ..] && Sample.IsWhole(edges)
        && lines.Skip(problem + 1).Any(line => Split(line) is ["e" or "a" or "n", _, _, ..]);

    private static bool IsUcinet(List<string> lines) => lines[0].StartsWith("DL", StringComparison.OrdinalIgnoreCase)
        && lines.Exists(line => line.EndsWith("data:", StringComparison.OrdinalIgnoreCase));

    private static bool IsDot(List<string> lines) =>
        lines.FindIndex(line => line[0] is not ('/' or '#')) is >= 0 and int first
        && Split(lines[first].Replace("{", " {", StringComparison.Ordinal)) is ["graph" or "digraph" or "strict", ..]
        && (lines[first].Contains('{') || (first + 1 < lines.Count && lines[first + 1][0] == '{'));

    private static bool IsTrivialGraph(List<string> lines)
    {
        int divider = lines.FindIndex(line => line[0] == '#');
        if (divider < 2 || lines[divider] != "#" || divider + 1 == lines.Count)
        {
            return false;
        }

        HashSet<string> ids = [.. lines.Take(divider).Select(line => Split(line)[0])];
        return ids.Count == divider && lines.Skip(divider + 1).All(line =>
            Split(line) is [var u, var v, ..] && ids.Contains(u) && ids.Contains(v))
            && !lines.Take(divider).All(line => Split(line) is [_, var second] && Sample.IsWhole(second));
    }
}
