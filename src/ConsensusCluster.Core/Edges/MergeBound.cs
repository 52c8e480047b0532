namespace ConsensusCluster.Core;

/// <summary>
/// Rules out merges by the triangle inequality. Each community has a centre, the signature of its heaviest member.
/// Members of two communities agree at most as often as the centres do, plus as often as each differs from its own.
/// Where many small communities are linked at random, nearly every edge between them joins another pair, and this
/// spares keeping a count for each.
/// </summary>
internal sealed class MergeBound
{
    private readonly SignatureTable signatures;
    private readonly Objective objective;
    private readonly Ball[] balls;

    public MergeBound(Communities snapshot, Objective objective, Parallelism parallelism)
    {
        WeightedVertices vertices = snapshot.Vertices;
        (signatures, this.objective, balls) = (vertices.Signatures, objective, new Ball[vertices.Count]);
        int[] heaviest = new int[vertices.Count];
        ReadOnlySpan<int> membership = snapshot.Membership;
        for (int vertex = 0; vertex < membership.Length; vertex++)
        {
            int community = membership[vertex];
            if (vertices.Weights[vertex] > heaviest[community])
            {
                heaviest[community] = vertices.Weights[vertex];
                balls[community] = new Ball(vertices.SignatureOf[vertex], 0);
            }
        }

        parallelism.ForSlices(balls.Length, AdjacencyRows.BlockSize, (start, end) =>
        {
            var probe = new SignatureProbe(signatures);
            for (int community = start; community < end; community++)
            {
                if (snapshot.Size(community) is > 0 and int size)
                {
                    probe.Aim(balls[community].Centre);
                    PairCounts pairs = snapshot.PairsWith(probe, community);
                    long differences = objective.Denominator * (pairs.Judged - pairs.Agreed);
                    balls[community] = new Ball(probe.Signature, checked((int)((differences + size - 1) / size)));
                }
            }
        });
    }

    /// <summary>False only if merging two communities cannot gain. Absent labels break the inequality.</summary>
    public bool MayGain(int a, int b)
    {
        (Ball first, Ball second) = (balls[a], balls[b]);
        return signatures.HasAbsence
            || objective.Affinity(signatures.Pair(first.Centre, second.Centre)) + first.Radius + second.Radius > 0;
    }

    /// <param name="Centre">A signature.</param>
    /// <param name="Radius">A member's mean difference from it, in the units of an affinity and rounded up.</param>
    private readonly record struct Ball(int Centre, int Radius);
}
