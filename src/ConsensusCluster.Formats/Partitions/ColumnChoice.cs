namespace ConsensusCluster.Formats;

/// <summary>Picks columns by name or pattern. One choice may serve several files at once, and remembers what matched.</summary>
internal sealed class ColumnChoice(IReadOnlyList<string> patterns)
{
    private readonly bool[] matched = new bool[patterns.Count];
    private string offered = "";

    public bool IsEmpty => patterns.Count == 0;

    /// <summary>A column to leave out unless it is named in full: the truth, where it shares the table.</summary>
    public string? Except { get; init; }

    public static string List(IEnumerable<string> names) => Wording.Examples(names.Select(name => Wording.Quote(name)), 20);

    /// <summary>The chosen positions, in the file's order; all of them if there is no pattern.</summary>
    public List<int> Pick(string file, IReadOnlyList<string> names)
    {
        bool[] chosen = new bool[names.Count];
        for (int i = 0; i < patterns.Count; i++)
        {
            // A comma parts several patterns, unless a column has it in its name.
            if (Mark(patterns[i], names, chosen) || (patterns[i].Contains(',') && Array.FindAll(patterns[i].Split(','), part => !Mark(part.Trim(), names, chosen)) is []))
            {
                matched[i] = true;
            }
        }

        offered = List(names);
        List<int> picked = [.. Enumerable.Range(0, names.Count).Where(column => IsEmpty ? names[column] != Except : chosen[column])];
        return picked.Count > 0 ? picked
            : throw new InputException(file, IsEmpty ? "there is no column of labels" : $"no column matches {List(patterns)}; the columns are {List(names)}");
    }

    public void CheckAllMatched(string file)
    {
        if (!IsEmpty && Array.IndexOf(matched, false) is >= 0 and int unused)
        {
            string reason = offered.Length > 0 ? $"the columns are {offered}" : "the file has no named columns";
            throw new InputException(file, $"no column matches {Wording.Quote(patterns[unused])}; {reason}");
        }
    }

    private bool Mark(string pattern, IReadOnlyList<string> names, bool[] chosen)
    {
        bool exact = names.Contains(pattern), any = false;
        for (int column = 0; column < names.Count; column++)
        {
            if (exact ? names[column] == pattern : names[column] != Except && FileNames.Matches(pattern, names[column]))
            {
                any = chosen[column] = true;
            }
        }

        return any;
    }
}
