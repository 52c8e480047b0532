namespace ConsensusCluster.Core;

/// <summary>What users call each <see cref="ConsensusMethod"/>.</summary>
internal static class MethodNames
{
    /// <summary>In the order of the enum.</summary>
    public static string[] All { get; } = ["median", "boem", "lf", "kirkley-newman", "best-input"];

    public static string Of(ConsensusMethod method) => All[(int)method];

    public static ConsensusMethod Parse(string name) => Array.IndexOf(All, name) is >= 0 and int method
        ? (ConsensusMethod)method
        : throw Refusal.Of($"{Setting.Option("method")} takes one of {string.Join(", ", All)}, not '{name}'");
}
