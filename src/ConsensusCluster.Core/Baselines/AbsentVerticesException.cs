namespace ConsensusCluster.Core;

/// <summary>A baseline refuses inputs that did not see every vertex. The message suits a user.</summary>
public sealed class AbsentVerticesException : ArgumentException
{
    internal AbsentVerticesException(string method)
        : base($"{method} needs inputs that saw every vertex, and some of these did not; "
            + "median, boem and best-input take absent vertices")
    {
    }
}
