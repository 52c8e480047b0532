using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Explains how two files' sets of vertex ids differ.</summary>
internal static class IdMismatch
{
    public const string SayAbsent = "if each input saw only some of the vertices, say --missing absent";

    /// <summary>
    /// The refusal, with the likeliest remedy: for ids that are shifted or spelled apart, for runs on samples if
    /// <paramref name="maySample"/>, or else for a wrong <paramref name="reading"/> of the file.
    /// </summary>
    public static InputException Error(
        string file, long line, IdList ids, string otherFile, IdList other, string reading = "", bool maySample = false)
    {
        (List<int> extra, List<int> lacking, List<string> parts) = (ids.NotIn(other), other.NotIn(ids), []);
        bool shareNone = extra.Count == ids.Count && extra.Count > 0 && lacking.Count > 0;
        if (shareNone)
        {
            parts.Add($"it has {ids.Examples(extra)}, and {otherFile} has {other.Examples(lacking)}");
        }
        else if (extra.Count > 0)
        {
            parts.Add($"{extra.Count} of its {ids.Count} {(extra.Count == 1 ? "is" : "are")} not in {otherFile} "
                + $"({ids.Examples(extra)})");
        }

        if (lacking.Count > 0 && !shareNone)
        {
            parts.Add($"it leaves out {lacking.Count} of the {other.Count} in {otherFile} ({other.Examples(lacking)})");
        }

        bool seemSamples = maySample && 2 * extra.Count <= ids.Count;
        string remedy = Hint(ids, other) ?? (seemSamples ? SayAbsent : reading);
        return new InputException(
            file, line, $"the vertex ids do not match: {string.Join(", and ", parts)}{Aside(remedy)}");
    }

    public static string Aside(string remedy) => remedy.Length > 0 ? $"; {remedy}" : "";

    /// <summary>The finding on vertices that only the partitions have.</summary>
    public static Finding WithoutEdges(string graph, IdList ids, List<int> positions, string owner) => Finding.Note(
        "vertices_without_edges",
        $"has no edge for {Words.Vertices(positions.Count)} of {owner} ({ids.Examples(positions)}); "
            + $"they stay in the result").About(graph);

    /// <summary>Whether most ids that differ would match but for case, punctuation or leading zeros.</summary>
    public static bool AreSpelledApart(IdList ids, IdList other)
    {
        HashSet<string> loose = [.. Enumerable.Range(0, other.Count).Select(position => Loosely(other[position]))];
        List<int> extra = ids.NotIn(other);
        return 2 * extra.Count(position => loose.Contains(Loosely(ids[position]))) > extra.Count;
    }

    /// <summary>How the lists may be the same ids, shifted by one or spelled apart; or else null.</summary>
    public static string? Hint(IdList ids, IdList other)
    {
        foreach (int shift in (int[])[1, -1])
        {
            // One id too many at an end also fits when shifted, so the other end must be free.
            if (ids.Count > 1 && ids.Count <= other.Count && !ids.IsWithin(other)
                && Enumerable.Range(0, ids.Count).All(position => ids.CodeAt(position) is >= 0 and int id
                    && id + shift >= 0 && other.PositionOf(id + shift) >= 0))
            {
                return "they are off by one: this file seems to count from "
                    + (shift > 0 ? "0 and the other from 1" : "1 and the other from 0");
            }
        }

        return AreSpelledApart(ids, other) ? "most differ only in case, punctuation, kind of space or leading zeros"
            : null;
    }

    private static string Loosely(string id) => string.Concat(
        id.Select(letter => char.IsLetterOrDigit(letter) ? char.ToUpperInvariant(letter) : '.')).TrimStart('0');
}
