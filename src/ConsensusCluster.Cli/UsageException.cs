namespace ConsensusCluster.Cli;

/// <summary>Options that cannot work. The message is one line for the user, and the exit status is 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
