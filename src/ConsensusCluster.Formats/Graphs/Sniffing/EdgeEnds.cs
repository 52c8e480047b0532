namespace ConsensusCluster.Formats;

/// <summary>What a rule makes of a table.</summary>
internal abstract record EndVerdict;

/// <summary>The columns that hold the two ends of each edge.</summary>
internal sealed record EdgeEnds(int Source, int Target, Basis Basis = Basis.Guessed) : EndVerdict
{
    /// <summary>Whether every field from the target on is a target, and a vertex may stand alone.</summary>
    public bool AreSif { get; init; }
}

/// <summary>The table is no edge list, or can be read as one in two ways.</summary>
/// <param name="Cause">What speaks against reading it.</param>
/// <param name="Remedy">What to do about it.</param>
internal sealed record NoEnds(string Cause, string Remedy = NoEnds.NameColumns) : EndVerdict
{
    public const string NameColumns = "name the columns of the edge with --edge-columns SOURCE TARGET [WEIGHT]";

    /// <param name="table">The table.</param>
    /// <param name="isGuess">Whether it may be an edge list after all.</param>
    public InputException Error(EdgeTable table, bool isGuess = false) => new(table.File, table.Rows[0].Line,
        $"{Cause}; {Remedy}{(isGuess ? ", or edges with --edge-columns" : "")}");
}

/// <summary>One kind of evidence on where a table keeps its edges.</summary>
/// <param name="Name">What it looks for.</param>
/// <param name="Example">A file that this rule, and no earlier one, decides. A slash stands for a line end.</param>
/// <param name="Judge">Its verdict, or null if the evidence is not there.</param>
/// <param name="IsGuess">Whether it only guesses at another kind of table, and yields to a flag or name.</param>
internal sealed record EndRule(string Name, string Example, Func<EdgeTable, EndVerdict?> Judge, bool IsGuess = false);
