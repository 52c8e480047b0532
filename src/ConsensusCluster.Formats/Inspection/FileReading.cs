namespace ConsensusCluster.Formats;

/// <summary>How a file is understood in one use: as a graph, or as partitions.</summary>
public sealed record FileReading
{
    /// <summary>The file, as the user named it.</summary>
    public required string File { get; init; }

    /// <summary>Whether this is the reading as a graph.</summary>
    public bool IsGraph { get; init; }

    /// <summary>The format in words; empty if the file was refused before that was known.</summary>
    public string Format { get; init; } = "";

    /// <summary>What decided the reading; empty where the file or a flag says it.</summary>
    public string Evidence { get; init; } = "";

    /// <summary>The name or number of each column, and what it is taken for.</summary>
    public IReadOnlyList<(string Name, string Role)> Columns { get; init; } = [];

    /// <summary>The first rows of a text below any header, as they are split.</summary>
    public IReadOnlyList<IReadOnlyList<string>> FirstRows { get; init; } = [];

    /// <summary>What the whole file holds, such as <c>vertices</c> and <c>edges</c>. Empty if it is refused.</summary>
    public IReadOnlyList<(string Name, long Count)> Counts { get; init; } = [];

    /// <summary>The notes that a job would print.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Why the file cannot serve this use; null if it can.</summary>
    public string? Refusal { get; init; }
}
