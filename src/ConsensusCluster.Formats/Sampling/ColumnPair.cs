using static ConsensusCluster.Formats.Vocabulary;

namespace ConsensusCluster.Formats;

/// <summary>Two columns whose headers differ as <c>node1</c> and <c>node2</c> do.</summary>
/// <param name="First">One column.</param>
/// <param name="Second">The other.</param>
/// <param name="NamesVertices">Whether they speak of vertices, as <c>score1</c> and <c>score2</c> do not.</param>
internal sealed record ColumnPair(int First, int Second, bool NamesVertices)
{
    private const int MostColumns = 64;
    private const string Roles = "U/V I/J ROW/COL ROW/COLUMN HEAD/TAIL SUBJECT/OBJECT SENDER/RECEIVER SENDER/RECIPIENT "
        + "REGULATOR/TARGET TF/TARGET LIGAND/RECEPTOR ORIGIN/DESTINATION ORIGIN/DEST CALLER/CALLEE CITING/CITED "
        + "FOLLOWER/FOLLOWEE BAIT/PREY EGO/ALTER PARENT/CHILD CHILD/PARENT USER/FRIEND QUERY/SUBJECT QUERY/TARGET "
        + "WINNER/LOSER HOMETEAM/AWAYTEAM EXPORTER/IMPORTER PRE/POST PREDATOR/PREY VON/NACH QUELLE/ZIEL";

    private const string Marks = "SOURCE/TARGET FROM/TO SRC/DST SRC/DEST START/END 1/2 A/B I/J U/V X/Y";
    private const string VertexStems = "NODE VERTEX GENE PROTEIN INTERACTOR PARTICIPANT USER PERSON AUTHOR STATION";

    /// <summary>The columns headed <c>source</c> and <c>target</c>, or the like.</summary>
    public static ColumnPair? Ends(string[] names)
    {
        int source = Array.FindIndex(names, IsSource), target = source < 0 ? -1 : Array.FindIndex(names, IsTarget);
        if (target < 0)
        {
            return null;
        }

        // Beside "from" and "to", a column "source" says where the edge was found.
        int from = Array.FindIndex(names, name => Plain(name) == "FROM");
        return new ColumnPair(Plain(names[target]) == "TO" && from >= 0 ? from : source, target, true);
    }

    /// <summary>The columns that are named as two of a kind, and not as the start of a longer series.</summary>
    public static List<ColumnPair> All(string[] names)
    {
        string[] plain = Array.ConvertAll(names[..Math.Min(names.Length, MostColumns)], Plain);
        List<ColumnPair> pairs = [];
        for (int first = 0; first < plain.Length; first++)
        {
            for (int second = first + 1; second < plain.Length; second++)
            {
                if (Array.IndexOf(Roles.Split(' '), $"{plain[first]}/{plain[second]}") >= 0)
                {
                    pairs.Add(new ColumnPair(first, second, true));
                }
                else if (Stem(plain[first], plain[second]) is { } stem && !IsSeries(plain, first))
                {
                    bool vertices = stem is "ID" or "NAME" or "CELL" or "VAR"
                        || Array.Exists(VertexStems.Split(' '), word =>
                        stem.EndsWith(word, StringComparison.Ordinal) || stem == word + "ID" || stem == word + "NAME");
                    pairs.Add(new ColumnPair(first, second, vertices));
                }
            }
        }

        return pairs;
    }

    /// <summary>Whether some two of the headers name the ends of an edge.</summary>
    public static bool NameEnds(string[] names) =>
        Ends(names) is not null || All(names).Exists(pair => pair.NamesVertices);

    /// <summary>Whether two cells read like <c>node1 node2</c> or <c>gene_a gene_b</c>. Vertices can too.</summary>
    public static bool LookPaired(string first, string second)
    {
        (string a, string b) = (Plain(first), Plain(second));
        return (a, b) is ("U", "V") or ("I", "J") or ("ROW", "COL")
            || (a.Length > 1 && b.Length == a.Length && a[..^1] == b[..^1] && char.IsLetter(a[^2])
                && (a[^1], b[^1]) is ('1', '2') or ('A', 'B'));
    }

    /// <summary>What two headers share, if they differ only by a mark such as 1 and 2.</summary>
    private static string? Stem(string first, string second)
    {
        foreach (string marks in Marks.Split(' '))
        {
            string[] mark = marks.Split('/');
            for (int at = 0; (at = first.IndexOf(mark[0], at, StringComparison.Ordinal)) >= 0; at++)
            {
                string stem = first.Remove(at, mark[0].Length);
                if (second == stem.Insert(at, mark[1]))
                {
                    return stem;
                }
            }
        }

        return null;
    }

    private static bool IsSeries(string[] plain, int first) =>
        plain[first] is [.. string stem, '1'] && Array.IndexOf(plain, stem + "3") >= 0;
}
