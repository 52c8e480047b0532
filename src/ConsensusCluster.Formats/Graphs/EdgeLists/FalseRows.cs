namespace ConsensusCluster.Formats;

/// <summary>Finds rows that were no edges, where only the whole of an edge list shows it.</summary>
internal static class FalseRows
{
    public static void Check(string file, EdgeListLayout layout, IdList ids, long rows, List<string> notes)
    {
        CheckCounts(file, layout.FirstRow, ids.Count, rows - 1, notes);
        if (layout.EndHeaders is [string source, string target]
            && Array.TrueForAll(layout.EndHeaders, header => ids.PositionOf(Token.Encode(header)) >= 0))
        {
            // In a network of words, they may be vertices after all.
            bool HasNoDigit(int vertex) => !ids[vertex].Any(char.IsAsciiDigit);
            string cause = $"{Wording.Quote(source)} and {Wording.Quote(target)} of the header come again among the rows, "
                + "as when files are joined; remove those rows, or keep them as edges with --graph-header yes";
            notes.Add(ids.Count > 4 && Enumerable.Range(0, ids.Count).Where(HasNoDigit).Take(3).Count() < 3
                ? throw new InputException(file, cause)
                : $"{file}: {cause}");
        }
    }

    // "34 78" or "78 34" above 78 edges among 34 vertices, each listed once or in both directions
    private static void CheckCounts(string file, SampleRow? first, int vertices, long others, List<string> notes)
    {
        if (first is null || !long.TryParse(first[0], out long size) || !long.TryParse(first[1], out long edges))
        {
            return;
        }

        (size, edges) = size == others && size > edges + 1 ? (edges, size) : (size, edges);
        bool countsRows = edges == others || (2 * edges == others && edges > size + 1);
        if (!countsRows || size < Math.Max(3, vertices - 2))
        {
            return;
        }

        notes.Add(edges > Math.Max(EndRules.FewRows, size + 1) && size <= 2L * vertices
            ? throw new InputException(file, first.Line,
                $"{first.Quoted} seems to count the vertices and the edges below it; "
                + "--graph-header yes skips it, and --graph-header no reads it as an edge")
            : $"{file}: took line {first.Line} ({first.Quoted}) as an edge; "
                + "if it counts the vertices and edges, --graph-header yes skips it");
    }
}
