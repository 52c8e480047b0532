namespace ConsensusCluster.Core;

/// <summary>Vertices that each stand for one or more of the graph's, all of one signature.</summary>
/// <param name="Signatures">The label rows.</param>
/// <param name="SignatureOf">The signature of each vertex.</param>
/// <param name="Weights">How many of the graph's vertices each stands for.</param>
internal sealed record WeightedVertices(SignatureTable Signatures, int[] SignatureOf, int[] Weights)
{
    public int Count => Weights.Length;

    /// <summary>Makes the tally hold just these members.</summary>
    public void Tally(ReadOnlySpan<int> members, LabelTally tally)
    {
        tally.Clear();
        foreach (int member in members)
        {
            tally.Add(SignatureOf[member], Weights[member]);
        }
    }

    /// <summary>The pairs inside the groups.</summary>
    public PairCounts PairsWithin(Buckets groups)
    {
        var tally = new LabelTally(Signatures);
        PairCounts sum = default;
        for (int group = 0; group < groups.Count; group++)
        {
            ReadOnlySpan<int> members = groups[group];
            if (members.Length > 1 || (members.Length == 1 && Weights[members[0]] > 1))
            {
                Tally(members, tally);
                sum += tally.PairsWithin();
            }
        }

        return sum;
    }
}
