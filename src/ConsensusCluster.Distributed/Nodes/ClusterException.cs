namespace ConsensusCluster.Distributed;

/// <summary>A failure of the cluster, with a message that is fit to show to a user.</summary>
internal class ClusterException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>An address, certificate, settings file or checkpoint that the user has to correct.</summary>
internal sealed class ClusterSetupException(string message, Exception? cause = null) : ClusterException(message, cause);
