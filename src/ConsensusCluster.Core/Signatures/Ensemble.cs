namespace ConsensusCluster.Core;

/// <summary>
/// The partitions of one set of vertices whose median is wanted. Their order does not affect any result.
/// </summary>
public sealed class Ensemble
{
    /// <summary>The most partitions that an ensemble holds.</summary>
    public const int MaxPartitions = 10_000;

    /// <summary>Makes an ensemble and indexes its labels.</summary>
    /// <param name="partitions">At least one partition, all of the same vertices.</param>
    /// <param name="threads">The most threads to use; 0 means one for each core.</param>
    public Ensemble(IEnumerable<Partition> partitions, int threads = 0)
    {
        Partition[] inputs = [.. partitions];
        if (inputs.Length is 0 or > MaxPartitions)
        {
            throw new ArgumentException(
                $"An ensemble holds 1 to {MaxPartitions} partitions, not {inputs.Length}.", nameof(partitions));
        }

        Partitions = inputs;
        foreach (Partition input in inputs)
        {
            RequireVertexCount(input.VertexCount, nameof(partitions));
            JoinedPairs = checked(JoinedPairs + input.JoinedPairs);
        }

        Signatures = new SignatureIndex(inputs, new Parallelism(threads));
        for (int signature = 0; HasAbsence && signature < SignatureCount; signature++)
        {
            UnseenCount += Signatures.Table.Judges(signature, signature) == 0 ? Signatures.Counts[signature] : 0;
        }
    }

    /// <summary>The partitions, in the order given.</summary>
    public IReadOnlyList<Partition> Partitions { get; }

    /// <summary>The number of vertices.</summary>
    public int VertexCount => Partitions[0].VertexCount;

    /// <summary>The number of signatures: distinct rows of labels, one label from each input.</summary>
    public int SignatureCount => Signatures.Table.Count;

    /// <summary>The number of vertices that are absent from every input. A consensus leaves each alone.</summary>
    public int UnseenCount { get; }

    /// <summary>Whether some input did not see some vertex.</summary>
    internal bool HasAbsence => Signatures.Table.HasAbsence;

    /// <summary>
    /// The vertex pairs that an input joins, summed over the inputs: the total distance of all singletons.
    /// </summary>
    internal long JoinedPairs { get; }

    internal SignatureIndex Signatures { get; }

    /// <summary>
    /// The vertex pairs on which a partition and an input disagree, summed over the inputs. An input counts only the
    /// pairs that it saw. A vertex that is absent from <paramref name="partition"/> counts as alone there.
    /// </summary>
    public long TotalDistance(Partition partition) => TotalDistance(new PartitionCells(this, partition).CountPairs());

    internal long TotalDistance(PairCounts pairs) => pairs.TotalDistance(JoinedPairs);

    internal void RequireVertexCount(int count, string parameter)
    {
        if (count != VertexCount)
        {
            throw new ArgumentException(
                $"Expected {VertexCount} vertices, as in the first partition, but found {count}.", parameter);
        }
    }
}
