namespace ConsensusCluster.Core;

/// <summary>
/// Rules out merges. Each community has a centre, the signature of a typical member. In an input that parts two
/// centres, every pair that it joins has a member off its centre's label, so the largest other label of each community
/// bounds those pairs. Where many small communities are linked at random, nearly every edge between them joins another
/// pair, and this spares keeping a count for each.
/// </summary>
internal sealed class MergeBound
{
    // Any centre gives a true bound, and the best of this many a tight one.
    private const int MostCentresTried = 16;

    private readonly SignatureTable signatures;
    private readonly Objective objective;
    private readonly Ball[] balls;

    public MergeBound(Communities snapshot, Objective objective, Parallelism parallelism)
    {
        WeightedVertices vertices = snapshot.Vertices;
        (signatures, this.objective, balls) = (vertices.Signatures, objective, new Ball[vertices.Count]);
        Buckets members = snapshot.Members(parallelism);
        members.ForEachKey(parallelism, () => new LabelTally(signatures), (community, tally) =>
        {
            if (members[community] is [int only])
            {
                balls[community] = new Ball(vertices.SignatureOf[only], 0);
            }
            else if (!members[community].IsEmpty && !signatures.HasAbsence)
            {
                snapshot.Tally(community, tally);
                int centre = Centre(vertices, members[community], tally);
                balls[community] = new Ball(centre, Radius(centre, tally));
            }
        });
    }

    /// <summary>False only if merging two communities cannot gain. Absent labels break the bound.</summary>
    public bool MayGain(int a, int b)
    {
        (Ball first, Ball second) = (balls[a], balls[b]);
        return signatures.HasAbsence
            || objective.Affinity(signatures.Pair(first.Centre, second.Centre)) + first.Radius + second.Radius > 0;
    }

    private static int Centre(WeightedVertices vertices, ReadOnlySpan<int> members, LabelTally tally)
    {
        (int best, long most) = (0, -1);
        for (int i = 0; i < members.Length; i += Parallelism.SliceCount(members.Length, MostCentresTried))
        {
            int signature = vertices.SignatureOf[members[i]];
            long agreed = tally.PairsWith(signature).Agreed;
            (best, most) = agreed > most ? (signature, agreed) : (best, most);
        }

        return best;
    }

    private int Radius(int centre, LabelTally tally)
    {
        Span<int> largestOther = stackalloc int[signatures.InputCount];
        foreach (int id in tally.LabelIds)
        {
            int column = signatures.ColumnOf(id);
            if (tally[id] > largestOther[column] && !signatures.Has(centre, column, id))
            {
                largestOther[column] = tally[id];
            }
        }

        long sum = 0;
        foreach (int count in largestOther)
        {
            sum += count;
        }

        return checked((int)(((objective.Denominator * sum) + tally.Size - 1) / tally.Size));
    }

    /// <param name="Centre">A signature.</param>
    /// <param name="Radius">
    /// Over the inputs, the share of the largest other label, in the units of an affinity and rounded up.
    /// </param>
    private readonly record struct Ball(int Centre, int Radius);
}
