namespace ConsensusCluster.Formats;

/// <summary>What a rule makes of a table.</summary>
internal abstract record EndVerdict;

/// <summary>The columns that hold the two ends of each edge.</summary>
internal sealed record EdgeEnds(int Source, int Target) : EndVerdict
{
    /// <summary>Whether the header names them, so that the user need not be told.</summary>
    public bool AreNamed { get; init; }

    /// <summary>Whether every field from the target on is a target, and a vertex may stand alone.</summary>
    public bool AreSif { get; init; }
}

/// <summary>The table is no edge list, or can be read as one in two ways.</summary>
/// <param name="Cause">What speaks against reading it.</param>
/// <param name="Advice">How to get a graph from it; null if only the choice of columns is open.</param>
internal sealed record NoEnds(string Cause, string? Advice = null) : EndVerdict
{
    public InputException Error(EdgeTable table) => table.Refusal(Cause, Advice is null
        ? "name the columns of the edge with --edge-columns SOURCE TARGET [WEIGHT], by header or by number from 1"
        : $"{Advice}; if two of its columns are an edge after all, name them with --edge-columns SOURCE TARGET "
            + "[WEIGHT]");
}

/// <summary>One kind of evidence on where a table keeps its edges.</summary>
/// <param name="Name">What it looks for.</param>
/// <param name="Example">A file that this rule, and no earlier one, decides. A slash stands for a line end.</param>
/// <param name="Judge">Its verdict, or null if the evidence is not there.</param>
internal sealed record EndRule(string Name, string Example, Func<EdgeTable, EndVerdict?> Judge);
