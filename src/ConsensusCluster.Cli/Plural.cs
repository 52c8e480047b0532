namespace ConsensusCluster.Cli;

/// <summary>Counts with their nouns, for messages.</summary>
internal static class Plural
{
    public static string Of(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {(noun == "vertex" ? "vertices" : noun + "s")}";
}
