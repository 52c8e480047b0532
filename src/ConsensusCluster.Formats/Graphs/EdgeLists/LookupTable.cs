namespace ConsensusCluster.Formats;

/// <summary>
/// The suspicion that a table says something of each item, as a list of genes and their symbols does. Read as edges,
/// its rows make only separate pairs or stars. The top of a large graph can look the same, so the whole file decides.
/// </summary>
/// <param name="VerticesPerRow">The suspicion holds if the file has more vertices for each row than this.</param>
/// <param name="Refusal">What to throw then.</param>
internal sealed record LookupTable(double VerticesPerRow, InputException Refusal)
{
    public static LookupTable? Suspect(EdgeTable table, EdgeEnds ends)
    {
        (SampleColumn a, SampleColumn b) = (table[ends.Source], table[ends.Target]);
        if (ends.AreNamed || ends.AreSif || table.Rows.Count < 2 * EndRules.FewRows || a.Meets(b)
            || EdgeWords.AreTwoKinds(a.Name, b.Name))
        {
            return null;
        }

        // Bare numbers, bare names around a few hubs, and a single star are graphs that people do write.
        bool isBare = table.Names.Length == 0 && a.Kind == b.Kind;
        bool arePairs = Math.Min(a.Values.Count, b.Values.Count) >= 0.9 * table.Rows.Count;
        bool isOneStar = Math.Min(a.Values.Count, b.Values.Count) == 1
            && (table.Count == 2 || (table.Count == 3 && table.Third.IsNumeric));
        bool isSuspect = (a.IsUnique || b.IsUnique) && (arePairs ? !(isBare && a.IsNumeric) : !isBare && !isOneStar);
        return !isSuspect ? null : new LookupTable(arePairs ? 1.5 : 1, new NoEnds(
            $"{(a.IsUnique ? a : b).Title} has a new item in each row and the rows do not link up, as in a table that "
                + "describes items and is no graph",
            "an edge list has the two ends of each edge in columns of their own").Error(table));
    }

    public void Check(int vertices, long rows)
    {
        if (vertices > VerticesPerRow * rows)
        {
            throw Refusal;
        }
    }
}
