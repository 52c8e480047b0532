namespace ConsensusCluster.Core;

/// <summary>A consensus partition and how the search reached it.</summary>
public sealed class ConsensusResult
{
    internal ConsensusResult(Partition partition, long totalDistance, int rounds, bool converged)
    {
        Partition = partition;
        TotalDistance = totalDistance;
        Rounds = rounds;
        Converged = converged;
    }

    /// <summary>The consensus.</summary>
    public Partition Partition { get; }

    /// <summary>The vertex pairs on which the consensus and an input disagree, summed over the inputs.</summary>
    public long TotalDistance { get; }

    /// <summary>The number of rounds, with the last one that found nothing to move.</summary>
    public int Rounds { get; }

    /// <summary>False if <see cref="ConsensusOptions.MaxRounds"/> stopped the search.</summary>
    public bool Converged { get; }

    internal TimeSpan ValidationTime { get; init; }
}
