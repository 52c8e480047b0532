namespace ConsensusCluster.Distributed;

/// <summary>A failure of the cluster, with a message that is fit to show to a user.</summary>
/// <param name="message">What went wrong, and what to do.</param>
/// <param name="cause">The exception behind it.</param>
public class ClusterException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>An address, certificate, settings file or checkpoint that the user has to correct.</summary>
/// <param name="message">What is wrong, and where.</param>
/// <param name="cause">The exception behind it.</param>
public sealed class ClusterSetupException(string message, Exception? cause = null) : ClusterException(message, cause);
