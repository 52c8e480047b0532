namespace ConsensusCluster.Core;

/// <summary>Scratch counts of the labels of one group of vertices, cleared in time proportional to what it holds.</summary>
internal sealed class LabelTally(SignatureTable signatures)
{
    private readonly int[] counts = new int[signatures.LabelIdCount];
    private readonly int[] buffer = new int[signatures.InputCount];
    private int[] present = new int[2 * signatures.InputCount];
    private int presentCount;

    /// <summary>The number of vertices in the group.</summary>
    public int Size { get; private set; }

    /// <summary>The ids of the labels that the group holds.</summary>
    public ReadOnlySpan<int> LabelIds => present.AsSpan(0, presentCount);

    /// <summary>The agreement summed over the group's ordered pairs, each vertex with itself included.</summary>
    public long SumOfSquares
    {
        get
        {
            long sum = 0;
            foreach (int id in LabelIds)
            {
                sum += (long)counts[id] * counts[id];
            }

            return sum;
        }
    }

    public int this[int labelId] => counts[labelId];

    public void Add(int signature, int count)
    {
        if (presentCount + buffer.Length > present.Length)
        {
            Array.Resize(ref present, present.Length * 2);
        }

        Size += count;
        foreach (int id in signatures.LabelIds(signature, buffer))
        {
            if (counts[id] == 0)
            {
                present[presentCount++] = id;
            }

            counts[id] += count;
        }
    }

    /// <summary>The agreement of one vertex with the members, summed.</summary>
    public long Agreement(int signature)
    {
        long sum = 0;
        foreach (int id in signatures.LabelIds(signature, buffer))
        {
            sum += counts[id];
        }

        return sum;
    }

    public void Clear()
    {
        foreach (int id in LabelIds)
        {
            counts[id] = 0;
        }

        presentCount = Size = 0;
    }
}
