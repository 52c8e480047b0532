using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Finds rows that were no edges and text that was no vertex, where only a whole edge list shows it.</summary>
/// <param name="plan">How it was read.</param>
/// <param name="table">Its first rows.</param>
/// <param name="ids">Its vertices.</param>
/// <param name="rows">The number of its rows.</param>
/// <param name="findings">Where to add.</param>
internal sealed class VertexChecks(EdgeListPlan plan, EdgeTable table, IdList ids, long rows, List<Finding> findings)
{
    private const int FewestNumbers = 12, MostStrays = 3;

    private static readonly string[] Gaps = ["NA", "NaN", "nan", "<NA>", "#N/A", "null", "NULL", "None", "...", "…"];
    private static readonly string[] TableWords = ["TOTAL", "SUM", "END", "EOF", "INT", "INTEGER", "INT32", "INT64"];

    private readonly string file = table.File;

    /// <param name="format">What says that the file is an edge list.</param>
    public void Check(Basis format)
    {
        if (format == Basis.Guessed && plan is { Ends: { Basis: Basis.Guessed, AreSif: false }, Layout.Sides: null }
            && plan.Layout!.Tail == RowTail.Columns)
        {
            RefuseLookupTable(table[plan.Ends.Source], table[plan.Ends.Target]);
        }

        CheckPadding();
        CheckStrays();
        if (plan.Header == Basis.Guessed && plan.Layout!.Tail != RowTail.Attributes)
        {
            CheckCounts(table.Rows[0]);
            CheckHeaderAgain(table[plan.Ends.Source].Name, table[plan.Ends.Target].Name);
        }
    }

    // Libraries fill up a short list of nearest neighbours with -1.
    private static bool IsNoNumberedVertex(string name) => Gaps.Contains(name) || Sample.IsMissing(name)
        || EdgeListHeader.IsRule(name) || TableWords.Contains(name.TrimEnd(':').ToUpperInvariant());

    /// <summary>
    /// A list of genes and their symbols, read as edges, makes only separate pairs or stars. The top of a large graph
    /// can look the same. Bare numbers, bare names around a few hubs, and a single star are graphs that people write.
    /// </summary>
    private void RefuseLookupTable(SampleColumn a, SampleColumn b)
    {
        if (table.Rows.Count < 2 * EndRules.FewRows || a.Meets(b) || Vocabulary.AreTwoKinds(a.Name, b.Name))
        {
            return;
        }

        int fewer = Math.Min(a.Values.Count, b.Values.Count);
        bool isBare = table.Names.Length == 0 && a.Kind == b.Kind, arePairs = fewer >= 0.9 * table.Rows.Count;
        bool isOneStar = fewer == 1 && (table.Count == 2 || (table.Count == 3 && table.Third.IsNumeric));
        bool isSuspect = (a.IsUnique || b.IsUnique) && (arePairs ? !(isBare && a.IsNumeric) : !isBare && !isOneStar);
        if (isSuspect && ids.Count > (arePairs ? 1.5 : 1) * rows)
        {
            throw new NoEnds($"{(a.IsUnique ? a : b).Title} has a new item in each row and the rows do not link up, "
                + "so this seems to be no graph").Error(table);
        }
    }

    private void CheckPadding()
    {
        bool isMixed = ids.Codes.NameCount > 0 && ids.Codes.NameCount < ids.Count;
        for (int vertex = 0; isMixed && vertex < ids.Count; vertex++)
        {
            if (ids.CodeAt(vertex) < 0 && ids.Text(vertex, []) is [(byte)'0', _, ..] text
                && int.TryParse(text, NumberStyles.None, null, out int number) && ids.PositionOf(number) >= 0)
            {
                findings.Warn(file, "names_alike",
                    $"took {Wording.Quote(text)} and {number} as two vertices; if they are one, write them alike");
                return;
            }
        }
    }

    /// <summary>Refuses <c>NA</c> or a last row's <c>Total</c> among numbers. Among names it may be a name.</summary>
    private void CheckStrays()
    {
        int names = ids.Codes.NameCount;
        bool amongNumbers = names <= MostStrays && ids.Count - names >= FewestNumbers;
        string[] all = amongNumbers ? [.. Enumerable.Range(0, names).Select(name => ids.Codes.ToString(~name))] : [];
        string[] strays =
            all.Length > 0 && Array.TrueForAll(all, IsNoNumberedVertex) ? all : Array.FindAll(Gaps, ids.Has);
        if (strays.Length == 0)
        {
            return;
        }

        string found = Wording.List(strays.Order(StringComparer.Ordinal));
        findings.Warn(file, "odd_vertex", amongNumbers && plan.Ends.Basis != Basis.Given
            ? throw new InputException(file, $"some rows have {found} where the others have the number of a vertex; "
                + "remove those rows, or keep them as edges with --edge-columns")
            : $"took {found} as the name of a vertex; if it stands for none, remove its rows");
    }

    // "34 78" or "78 34" above 78 edges among 34 vertices, each listed once or in both directions
    private void CheckCounts(SampleRow first)
    {
        if (!long.TryParse(first[0], out long size) || !long.TryParse(first[1], out long edges))
        {
            return;
        }

        long others = rows - 1;
        (size, edges) = size == others && size > edges + 1 ? (edges, size) : (size, edges);
        if (!(edges == others || (2 * edges == others && edges > size + 1)) || size < Math.Max(3, ids.Count - 2))
        {
            return;
        }

        if (edges > Math.Max(EndRules.FewRows, size + 1) && size <= 2L * ids.Count)
        {
            throw new InputException(file, first.Line, $"{first.Quoted} seems to count the vertices and the edges "
                + "below it; --graph-header yes skips it, and no reads it as an edge");
        }

        findings.Note(file, "first_row", $"took line {first.Line} ({first.Quoted}) as an edge; "
            + $"if it counts the vertices and edges, {Setting.Option("graph-header", "yes")} skips it");
    }

    private void CheckHeaderAgain(string source, string target)
    {
        if (plan.Ends is not { Basis: Basis.Named, AreSif: false } || !ids.Has(source) || !ids.Has(target))
        {
            return;
        }

        // In a network of words, they may be vertices after all.
        bool HasNoDigit(int vertex) => !ids[vertex].Any(char.IsAsciiDigit);
        Phrase cause = $"{Wording.Quote(source)} and {Wording.Quote(target)} of the header come again among the "
            + $"rows, as when files are joined; remove those rows, or keep them as edges with "
            + $"{Setting.Option("graph-header", "yes")}";
        bool haveFewWords = ids.Count > 4 && Enumerable.Range(0, ids.Count).Where(HasNoDigit).Take(3).Count() < 3;
        findings.Warn(file, "header_again", haveFewWords ? throw new InputException(file, $"{cause}") : cause);
    }
}
