using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>What only the front end knows of a job.</summary>
/// <param name="DataName">What the user calls the data, such as a file's name; null if it has none.</param>
/// <param name="IdOf">The user's id of each of the user's vertices.</param>
internal sealed record ReportContext(string? DataName, Func<int, string> IdOf)
{
    /// <summary>The command line that repeats the job, if there is one.</summary>
    public string? Command { get; init; }

    /// <summary>How the user writes an option.</summary>
    public Func<Setting, string> Spelling { get; init; } = setting => setting.ToString();
}
