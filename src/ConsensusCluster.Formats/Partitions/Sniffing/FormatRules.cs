using System.Buffers;
using ConsensusCluster.Core;
using Rule = ConsensusCluster.Formats.ReadingRule<ConsensusCluster.Formats.PartitionText,
ConsensusCluster.Formats.PartitionFormat>;

namespace ConsensusCluster.Formats;

/// <summary>
/// Tells the text formats of partitions apart. The deciding fact is that a list of communities names each vertex once,
/// while labels repeat.
/// </summary>
internal static class FormatRules
{
    private static readonly SearchValues<byte> NumberListBytes = SearchValues.Create("0123456789. -"u8);

    private static readonly Rule Doubtful = new("no value comes twice", "0 3\n1 4\n2 5", PartitionFormat.Clusters,
        text => text.IsRectangular && text.RowCount > 1 && text.Repeats == 0);

    /// <summary>The rules. An example may start with the name of its file and a bar.</summary>
    public static IReadOnlyList<Rule> Rules { get; } =
    [
        new("it is named .soln, or is empty", "p.soln|0 1\n2 3", PartitionFormat.Clusters,
            text => text.IsEmpty || text.IsNamedClusterList),
        new("it starts as Pajek's files do", "*Vertices 2\n1\n1", PartitionFormat.Labels,
            text => text.StartsAsPajek),
        new("its rows start with a path and a flow", "1:1 0.5 \"a\" 1\n1:2 0.5 \"b\" 2", PartitionFormat.InfomapTree,
            text => text.HasTreeRows),
        new("it has Infomap's comment, or is named .clu", "# node_id module flow\n1 1 0.5\n2 1 0.5",
            PartitionFormat.Clu,
            text => text.Width > 1 && (text.Extension == ".clu" || text.HasInfomapComment)),
        new("it has only a header", "cell,r1", PartitionFormat.Table,
            text => text.RowCount == 0),
        new("distinct single values lead to a wider line", string.Join('\n', Enumerable.Range(0, 300)) + " 300",
            PartitionFormat.Clusters,
            text => text.Repeats == 0 && !text.SeemsTable && text.HasSingleValues && text.HasWiderLine()),
        new("each line has one value", "a\na\nb", PartitionFormat.Labels,
            text => text.HasSingleValues),
        new("whole lines of words repeat", "T cell\nT cell\nB cell\nB cell", PartitionFormat.Labels,
            text => text.HasPhrases),
        new("most lines have one value, and repeat", "1\n1\n1\n1\n2\n2\n2\n2 b", PartitionFormat.Labels,
            text => text.Width == 1 && text.MostCellsRepeat),
        new("each line has a name, a colon and ids", "Group a: 0 1\nGroup b: 2 3", PartitionFormat.Clusters,
            text => text.HasMembersAfterNames),
        new("its long rows hold ids, of which few repeat", "p.csv|0,1,2,3\n3,4,5,6", PartitionFormat.Clusters,
            text => text.SeemsTable && text.HasRowsOfIds),
        new("its name, its header or a flag says so", "cell r1\na 1\nb 2", PartitionFormat.Table,
            text => text.SeemsTable && (text.IsRectangular || text.HasHeader || text.Repeats > 0)),
        new("names stand over numbers", "r1 r2\n1 2\n3 4", PartitionFormat.Table,
            text => text.IsRectangular && text.HasNamesOverNumbers),
        new("a column has labels that repeat", "a 1\nb 1\nc 2", PartitionFormat.Table,
            text => text.IsRectangular && text.HasColumnOfLabels),
        new("the first column counts the rows, and a value comes twice", "0 1\n1 5\n2 6", PartitionFormat.Table,
            text => text.IsRectangular && text.Repeats > 0 && text.CountsRows()),
        new("most rows have one width, and many values repeat", "0 1\n1 1\n2\n3 1\n4 1", PartitionFormat.Table,
            text => text.IsMostlyRectangular && text.ManyCellsRepeat),
        Doubtful,
        new("its lines differ in length, or few values repeat", "0 1 2\n3 4", PartitionFormat.Clusters,
            _ => true),
    ];

    public static Rule Decide(PartitionText text, string file, List<Finding> findings)
    {
        Rule rule = Rules.First(rule => rule.Applies(text));
        if (rule == Doubtful)
        {
            findings.Note(file, "read_as_clusters", $"read as one cluster a line, since {rule.Name}; "
                + $"{Setting.Option("partition-format", "table")} reads a vertex a line");
        }

        return rule;
    }

    /// <summary>Refuses a text that is known to hold something else, unless the user has named its format.</summary>
    public static void RefuseOtherKinds(TextInput input, PartitionFormat format)
    {
        ReadOnlySpan<byte> head = input.Peek(), first = Token.FirstContent(head);
        bool isOpen = format == PartitionFormat.Auto && !FileNames.IsClusterList(input.Name);
        const string NotRead = "which is not read as partitions; save a row for each vertex, or one cluster a line";
        string? cause = FileNames.Extension(input.Name) switch
        {
            _ when MatrixMarketReader.Recognises(head) => "this is a Matrix Market graph, not a partition",
            _ when !isOpen => null,
            ".gmt" => $"this is a GMT file of named sets, {NotRead}",
            _ when IsJson(first, input.Name) => $"this is JSON or a printed list, {NotRead}",
            _ when first.StartsWith("<?xml"u8) || first.StartsWith("<graphml"u8) => $"this is XML, {NotRead}",
            _ when GmlReader.Recognises(head[..Math.Min(head.Length, 4096)]) => $"this is a GML graph, {NotRead}",
            _ => null,
        };
        if (cause is not null)
        {
            throw new InputException(input.Name, 1, cause);
        }
    }

    // R prints a vector after "[1]", NumPy prints no commas, and Python prints tuples and frozen sets.
    private static bool IsPrinted(ReadOnlySpan<byte> first) =>
        first.StartsWith("[1] "u8) || first.StartsWith("frozenset({"u8)
        || (first is [(byte)'[', ..] && first[1..].IndexOfAnyExcept(NumberListBytes) > 12)
        || (first is [(byte)'(', ..] && first[..first.IndexOf((byte)'\n')] is [.., (byte)')'] line
            && line.IndexOf(", "u8) > 0
            && line.Count((byte)'(') == 1);

    // R names a bin "[0,5)".
    private static bool IsJson(ReadOnlySpan<byte> first, string file) => IsPrinted(first)
        || (first is [(byte)'{' or (byte)'[', ..] && FileNames.Extension(file) is ".json" or ".jsonl")
        || (Token.LooksLikeJson(first) && Token.Trim(first[..first.IndexOf((byte)'\n')]) is not [(byte)'[',
            >= (byte)'-' and <= (byte)'9', .., (byte)')']);
}
