namespace ConsensusCluster.Formats;

/// <summary>Explains how two files' sets of vertex ids differ.</summary>
internal static class IdMismatch
{
    public static InputException Error(string file, long line, IdList ids, string otherFile, IdList other,
        string reading = "")
    {
        List<string> parts = [];
        if (Absent(ids, other) is { Count: > 0 } extra)
        {
            parts.Add($"{extra.Count} of its {ids.Count} {(extra.Count == 1 ? "is" : "are")} not in {otherFile} "
                + $"({Examples(ids, extra)})");
        }

        if (Absent(other, ids) is { Count: > 0 } lacking)
        {
            parts.Add(
                $"it leaves out {lacking.Count} of the {other.Count} in {otherFile} ({Examples(other, lacking)})");
        }

        string hint = Hint(ids, other);
        return new InputException(file, line, "the vertex ids do not match: "
            + $"{string.Join(", and ", parts)}{hint}{(hint.Length > 0 ? "" : Aside(reading))}");
    }

    public static string Aside(string reading) => reading.Length > 0 ? $" ({reading})" : "";

    /// <summary>The positions of the ids that the other list lacks.</summary>
    public static List<int> Absent(IdList ids, IdList other)
    {
        int[] found = ids.PositionsIn(other);
        return [.. Enumerable.Range(0, ids.Count).Where(position => found[position] < 0)];
    }

    public static string Examples(IdList ids, List<int> positions) =>
        Wording.Examples(positions.Select(position => Wording.Id(ids.Codes, ids.CodeAt(position))));

    /// <summary>Whether the lists look like the same ids, shifted by one or spelled in another way.</summary>
    public static bool HasLikelyCause(IdList ids, IdList other) => Hint(ids, other).Length > 0;

    /// <summary>
    /// Whether the lists differ, and most ids would match but for case, punctuation or leading zeros.
    /// </summary>
    public static bool AreSpelledApart(IdList ids, IdList other)
    {
        HashSet<string> loose = [.. Enumerable.Range(0, other.Count).Select(position => Loosely(other[position]))];
        List<int> extra = Absent(ids, other);
        return 2 * extra.Count(position => loose.Contains(Loosely(ids[position]))) > extra.Count;
    }

    private static string Hint(IdList ids, IdList other)
    {
        foreach (int shift in (int[])[1, -1])
        {
            // One id too many at an end also fits when shifted, so the other end must be free.
            if (ids.Count > 1 && ids.Count <= other.Count && Absent(ids, other).Count > 0
                && Enumerable.Range(0, ids.Count).All(position => ids.CodeAt(position) is >= 0 and int id
                    && id + shift >= 0 && other.PositionOf(id + shift) >= 0))
            {
                return "; they are off by one: this file seems to count from "
                    + $"{(shift > 0 ? "0 and the other from 1" : "1 and the other from 0")}";
            }
        }

        return AreSpelledApart(ids, other)
            ? "; most differ only in case, punctuation, kind of space or leading zeros" : "";
    }

    private static string Loosely(string id) => string.Concat(
        id.Select(letter => char.IsLetterOrDigit(letter) ? char.ToUpperInvariant(letter) : '.')).TrimStart('0');
}
