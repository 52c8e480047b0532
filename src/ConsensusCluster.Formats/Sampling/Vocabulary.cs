using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// What common tools call their columns. A question that starts with <c>Is</c> is about a whole header, and one that
/// starts with <c>Names</c> about any word in it, as in <c>nCount_RNA</c>. Case and punctuation do not count.
/// </summary>
internal static class Vocabulary
{
    // Each list is a string, since arrays of hundreds of strings would be built at every start.
    private const string Ids = " VERTEX VERTEXID VERTICES NODE NODEID NODES BARCODE BARCODES CELL CELLID CELLS "
        + "CELLNAME CELLBARCODE OBSNAMES ID NAME NAMES ROWNAMES ROWNAME INDEX UNNAMED0 ";
    private const string Labels = " LABEL LABELS CLUSTER CLUSTERS CLUSTERID COMMUNITY MODULE MEMBERSHIP PARTITION "
        + "GROUP CLASS MODULARITYCLASS CELLTYPE LEIDEN LOUVAIN SEURATCLUSTERS TRUTH ";
    private const string ListsOfRuns =
        " RUN RUNID SEED DRAW ITER ITERATION TRIAL METHOD ALGORITHM RESOLUTION VARIABLE ";
    private const string NoCluster = " NONE NIL MISSING UNKNOWN UNASSIGNED UNCLUSTERED UNCLASSIFIED UNLABELLED "
        + "UNLABELED NOISE OUTLIER OTHER SINGLETON ISOLATED ? . - \\N ";
    private const string Sources = " SOURCE FROM SRC SOURCEID SOURCENODE FROMNODE FROMNODEID FROMID STARTID ";
    private const string Targets = " TARGET TO DST DEST DESTINATION TARGETID TARGETNODE TONODE TONODEID TOID ENDID ";
    private const string Times = " T TIME TIMESTAMP TS DATE DATETIME YEAR DAY ";
    private const string RowFacts = " EDGEID EDGE EID LINKID INTERACTIONID INDEX UNNAMED0 LAYER" + Times;
    private const string LinkTypes = " PP PD PR RC CR GL PM MP INTERACTS INTERACTSWITH ACTIVATES INHIBITS "
        + "BINDS REGULATES CONTROLSSTATECHANGEOF CONTROLSEXPRESSIONOF INCOMPLEXWITH ";

    // The words of a group may name the same things, so only words of two groups show two kinds of vertex.
    private const string Kinds = " USER CUSTOMER PERSON MEMBER AUTHOR ACTOR STUDENT REVIEWER PATIENT | ITEM PRODUCT "
        + "MOVIE FILM BOOK SONG TRACK GAME PAPER ARTICLE DOC DOCUMENT PAGE POST VIDEO | GROUP EVENT COURSE BUSINESS "
        + "VENUE | ORDER INVOICE BASKET TRANSACTION SESSION PLAYLIST | WORD TERM TAG | GENE PROTEIN | DRUG | DISEASE "
        + "| PLANT | POLLINATOR ";

    private const string RunWords = " RUN SEED DRAW ITER ITERATION REP REPLICATE TRIAL BOOT BOOTSTRAP RES RESOLUTION "
        + "LEVEL PARTITION CLUSTERING LEIDEN LOUVAIN INFOMAP KMEANS PHENOGRAPH ";

    // Unlike LabelWords, these never name a batch or a condition.
    private const string ClusterWords = RunWords + "CLUSTER LABEL COMMUNITY COMMUNITIES COMM MODULE MEMBERSHIP "
        + "ASSIGNMENT PREDICTION PREDICTED PRED TRUTH CONSENSUS ";
    private const string MethodWords = ClusterWords + "WALKTRAP SPINGLASS GREEDY FASTGREEDY SPECTRAL DBSCAN HDBSCAN "
        + "WARD HCLUST GMM LPA MCL SBM METHOD ALGORITHM RANDOM NOISE OUTLIER SHUFFLED ";
    private const string LabelWords = ClusterWords + "GROUP CLASS TYPE CELLTYPE SUBTYPE KIND CATEGORY ANNOTATION ANNO "
        + "IDENT IDENTITY BLOCK TOPIC RESULT VALUE WHAT X V ";
    private const string VertexWords = " VERTEX NODE CELL BARCODE ";
    private const string ItemWords = VertexWords + "ID NAME SAMPLE GENE PROTEIN PERSON USER MEMBER ITEM WORD KEY WHO ";
    private const string MeasureWords = " COUNT NCOUNT NFEATURE FEATURE UMI NUMI GENE NGENE READ FRAGMENT TOTAL SUM "
        + "DETECTED DEPTH DEGREE INDEGREE OUTDEGREE ECCENTRICITY TRIANGLE SIZE LENGTH AGE YEAR PCT PERCENT SCORE PROB "
        + "PROBABILITY FSC SSC ";

    public static bool IsId(string cell) => Is(Ids, cell);

    public static bool IsLabel(string cell) => Is(Labels, cell);

    /// <summary>Whether the column tells which run a row belongs to.</summary>
    public static bool IsListOfRuns(string cell) => Is(ListsOfRuns, cell);

    public static bool IsSource(string cell) => Is(Sources, cell);

    public static bool IsTarget(string cell) => Is(Targets, cell);

    /// <summary>R heads the entries of a sparse matrix <c>i</c>, <c>j</c> and <c>x</c>.</summary>
    public static bool IsWeight(string cell) => WeightWords.IsWeight(cell) || Is(" X ", cell);

    public static bool IsLinkType(string cell) => Is(LinkTypes, cell);

    public static bool IsTime(string cell) => Is(Times + "MONTH WEEK SEASON ", cell);

    /// <summary>Whether a header names the id or the time of a row.</summary>
    public static bool IsRowFact(string cell) => Is(RowFacts, cell);

    /// <summary>Whether a header names numbers that say nothing of how strong an edge is.</summary>
    public static bool IsNoWeight(string cell) =>
        Is(RowFacts + "ID KEY TYPE DIRECTED ", cell) || cell.EndsWith("_id", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a header names neighbours, as <c>nn_1</c> does.</summary>
    public static bool IsNeighbour(string cell) => cell is [.., >= '0' and <= '9']
        && Is(" NN KNN NEIGHBOR NEIGHBOUR NBR NNIDX NNINDEX ", cell.TrimEnd("0123456789".ToCharArray()));

    /// <summary>Whether a word is a label for vertices that fit no cluster, and so no name of a column.</summary>
    public static bool MeansNoCluster(string? label) =>
        label?.Contains(' ') == false && Lists(NoCluster, label.ToUpperInvariant());

    public static bool NamesRun(string name) => Names(RunWords, name);

    public static bool NamesLabels(string name) => Names(LabelWords, name);

    /// <summary>Whether the name says that a clustering made the column.</summary>
    public static bool NamesClusters(string name) => Names(MethodWords, name) || Is(" MODULARITYCLASS ", name);

    public static bool NamesVertices(string name) => IsId(name) && Names(VertexWords, name);

    public static bool NamesIds(string name) => Names(ItemWords, name);

    public static bool NamesMeasurement(string name) => Names(MeasureWords, name);

    /// <summary>Whether two headers name different kinds of thing, as <c>user_id</c> and <c>item_id</c> do.</summary>
    public static bool AreTwoKinds(string first, string second) =>
        (KindOf(first), KindOf(second)) is ( >= 0 and int a, >= 0 and int b) && a != b;

    /// <summary>What a header such as <c>user_id</c> is the id of; null for any other.</summary>
    public static string? OwnerOfId(string cell) => Plain(cell) is [_, .., 'I', 'D'] plain ? plain[..^2] : null;

    /// <summary>The letters and digits of a cell, in upper case.</summary>
    public static string Plain(string cell) => string.Concat(cell.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static int KindOf(string cell) =>
        Array.FindIndex(Kinds.Split('|'), group => Is(group, OwnerOfId(cell) ?? cell));

    private static bool Lists(string words, string word) => words.Contains($" {word} ", StringComparison.Ordinal);

    private static bool Is(string words, string cell) => Lists(words, Plain(cell));

    // A word ends at anything but a letter, and before a capital that follows a small letter.
    private static bool Names(string words, string name)
    {
        for (int start = 0, end = 1; start < name.Length; start = end++)
        {
            while (end < name.Length && char.IsLetter(name[start]) && char.IsLetter(name[end])
                && !(char.IsUpper(name[end]) && char.IsLower(name[end - 1])))
            {
                end++;
            }

            if (char.IsLetter(name[start]) && name[start..end].ToUpperInvariant() is var word
                && (Lists(words, word) || (word[^1] == 'S' && Lists(words, word[..^1]))))
            {
                return true;
            }
        }

        return false;
    }
}
