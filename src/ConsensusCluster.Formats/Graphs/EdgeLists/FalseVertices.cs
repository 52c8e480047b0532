using System.Globalization;

namespace ConsensusCluster.Formats;

/// <summary>Finds text that stands where a vertex would, such as <c>NA</c> or a last row's <c>Total</c>.</summary>
internal static class FalseVertices
{
    private const int FewestNumbers = 12, MostStrays = 3;

    private static readonly string[] Gaps = ["NA", "NaN", "nan", "<NA>", "#N/A", "null", "NULL", "None", "...", "…"];
    private static readonly string[] TableWords = ["TOTAL", "SUM", "END", "EOF", "INT", "INTEGER", "INT32", "INT64"];

    /// <summary>Refuses such text among numbers. Among names it may be a name, and gets a note.</summary>
    public static void Check(string file, IdList ids, bool columnsAreChosen, List<string> notes)
    {
        NotePadding(file, ids, notes);
        int names = ids.Codes.NameCount;
        bool amongNumbers = names <= MostStrays && ids.Count - names >= FewestNumbers;
        string[] all = amongNumbers ? [.. Enumerable.Range(0, names).Select(name => ids.Codes.ToString(~name))] : [];
        string[] strays = all.Length > 0 && Array.TrueForAll(all, IsNoNumberedVertex) ? all
            : Array.FindAll(Gaps, gap => ids.PositionOf(Token.Encode(gap)) >= 0);
        if (strays.Length == 0)
        {
            return;
        }

        string found = Wording.Examples(strays.Order(StringComparer.Ordinal).Select(Wording.Quote));
        notes.Add(amongNumbers && !columnsAreChosen
            ? throw new InputException(file, $"some rows have {found} where the others have the number of a vertex; "
                + "remove those rows, or keep them as edges with --edge-columns SOURCE TARGET [WEIGHT]")
            : $"{file}: took {found} as the name of a vertex; if it stands for none, remove its rows");
    }

    private static void NotePadding(string file, IdList ids, List<string> notes)
    {
        bool isMixed = ids.Codes.NameCount > 0 && ids.Codes.NameCount < ids.Count;
        for (int vertex = 0; isMixed && vertex < ids.Count; vertex++)
        {
            if (ids.CodeAt(vertex) < 0 && ids.Text(vertex, []) is [(byte)'0', _, ..] text
                && int.TryParse(text, NumberStyles.None, null, out int number) && ids.PositionOf(number) >= 0)
            {
                notes.Add($"{file}: took {Wording.Quote(text)} and {number} as two vertices; "
                    + "if they are one, write them alike");
                return;
            }
        }
    }

    // Libraries fill up a short list of nearest neighbours with -1.
    private static bool IsNoNumberedVertex(string name) =>
        Gaps.Contains(name) || Sample.IsMissing(name) || EdgeListHeader.IsRule(name)
        || TableWords.Contains(name.TrimEnd(':').ToUpperInvariant());
}
