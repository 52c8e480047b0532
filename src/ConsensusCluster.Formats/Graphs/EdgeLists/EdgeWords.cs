namespace ConsensusCluster.Formats;

/// <summary>Two columns whose headers differ as <c>node1</c> and <c>node2</c> do.</summary>
/// <param name="First">One column.</param>
/// <param name="Second">A later column.</param>
/// <param name="NamesVertices">
/// Whether the headers speak of vertices, as <c>score1</c> and <c>score2</c> do not.
/// </param>
internal sealed record ColumnPair(int First, int Second, bool NamesVertices);

/// <summary>What the headers of edge lists say. Case, spaces and punctuation do not count.</summary>
internal static class EdgeWords
{
    private const int MostColumns = 64;

    // Each list is a string, since arrays of hundreds of strings would be built at every start.
    private const string Sources = " SOURCE FROM SRC SOURCEID SOURCENODE FROMNODE FROMNODEID FROMID STARTID ";
    private const string Targets = " TARGET TO DST DEST DESTINATION TARGETID TARGETNODE TONODE TONODEID TOID ENDID ";
    private const string Weights =
        " WEIGHT WEIGHTS W VALUE SCORE COMBINEDSCORE STRENGTH COUNT SIMILARITY CONNECTIVITY X "
        + "COR CORR CORRELATION R RHO R2 IMPORTANCE EDGEWEIGHT WEIGHTFLOAT WEIGHTINT WEIGHTDOUBLE ";

    private const string Distances = " D LENGTH LEN COST KM MILES P PVAL PVALUE PADJ FDR QVALUE EVALUE ";
    private const string RowFacts = " EDGEID EDGE EID LINKID INTERACTIONID INDEX UNNAMED0 T TIME TIMESTAMP TS DATE "
        + "DATETIME YEAR DAY LAYER ";

    private const string LinkTypes = " PP PD PR RC CR GL PM MP INTERACTS INTERACTSWITH ACTIVATES INHIBITS "
        + "BINDS REGULATES CONTROLSSTATECHANGEOF CONTROLSEXPRESSIONOF INCOMPLEXWITH ";

    private const string Roles = "U/V I/J ROW/COL ROW/COLUMN HEAD/TAIL SUBJECT/OBJECT SENDER/RECEIVER SENDER/RECIPIENT "
        + "REGULATOR/TARGET TF/TARGET LIGAND/RECEPTOR ORIGIN/DESTINATION ORIGIN/DEST CALLER/CALLEE CITING/CITED "
        + "FOLLOWER/FOLLOWEE BAIT/PREY EGO/ALTER PARENT/CHILD CHILD/PARENT USER/FRIEND QUERY/SUBJECT QUERY/TARGET "
        + "WINNER/LOSER HOMETEAM/AWAYTEAM EXPORTER/IMPORTER PRE/POST PREDATOR/PREY VON/NACH QUELLE/ZIEL";

    private const string Marks = "SOURCE/TARGET FROM/TO SRC/DST SRC/DEST START/END 1/2 A/B I/J U/V X/Y";
    private const string VertexStems = "NODE VERTEX GENE PROTEIN INTERACTOR PARTICIPANT USER PERSON AUTHOR STATION";

    // The words of a group may name the same things, so only words of two groups show two kinds of vertex.
    private const string Kinds =
        " USER CUSTOMER PERSON MEMBER AUTHOR ACTOR STUDENT REVIEWER PATIENT | ITEM PRODUCT MOVIE "
        + "FILM BOOK SONG TRACK GAME PAPER ARTICLE DOC DOCUMENT PAGE POST VIDEO | GROUP EVENT COURSE BUSINESS VENUE "
        + "| WORD TERM TAG | GENE PROTEIN | DRUG | DISEASE | PLANT | POLLINATOR ";

    public static bool IsSource(string cell) => Has(Sources, cell);

    public static bool IsTarget(string cell) => Has(Targets, cell);

    public static bool IsWeight(string cell) => Has(Weights, cell);

    public static bool IsLinkType(string cell) => Has(LinkTypes, cell);

    /// <summary>Whether a header names something that is smaller for a closer pair.</summary>
    public static bool IsDistance(string cell) =>
        Has(Distances, cell) || Plain(cell).EndsWith("DIST", StringComparison.Ordinal)
        || Array.Exists(["DISTANCE", "DISSIM", "EUCLID"], word => Plain(cell).Contains(word, StringComparison.Ordinal));

    /// <summary>Whether a header names the id or the time of a row.</summary>
    public static bool IsRowFact(string cell) => Has(RowFacts, cell);

    /// <summary>Whether a header names numbers that say nothing of how strong an edge is.</summary>
    public static bool IsNoWeight(string cell) => IsRowFact(cell) || Has(" ID KEY TYPE DIRECTED ", cell)
        || cell.EndsWith("_id", StringComparison.OrdinalIgnoreCase);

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
    public static List<ColumnPair> Pairs(string[] names)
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

    /// <summary>Whether a header names neighbours, as <c>nn_1</c> does.</summary>
    public static bool IsNeighbour(string cell) =>
        Has(" NN KNN NEIGHBOR NEIGHBOUR NBR NNIDX NNINDEX ", cell.TrimEnd("0123456789".ToCharArray()))
            && char.IsAsciiDigit(cell[^1]);

    /// <summary>Whether two headers name different kinds of thing, as <c>user_id</c> and <c>item_id</c> do.</summary>
    public static bool AreTwoKinds(string first, string second)
    {
        (int a, int b) = (KindOf(first), KindOf(second));
        return a >= 0 && b >= 0 && a != b;
    }

    private static int KindOf(string cell)
    {
        string word = Plain(cell);
        word = word.EndsWith("ID", StringComparison.Ordinal) ? word[..^2] : word;
        return Array.FindIndex(Kinds.Split('|'), group => Has(group, word));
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

    private static bool Has(string words, string cell) =>
        Plain(cell) is { Length: > 0 } word && words.Contains($" {word} ", StringComparison.Ordinal);

    private static string Plain(string cell) => HeaderWords.Plain(cell);
}
