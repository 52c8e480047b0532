namespace ConsensusCluster.Core;

/// <summary>
/// Merges that the graph supports. Single moves can stall with one community in two halves, but merging whatever
/// gains also repeats the false merges on which modularity's runs agree (its resolution limit: Fortunato and
/// Barthélemy, 2007). Halves share many edges and falsely merged communities few, so the smaller of a pair must send
/// a fair share of its outgoing edges to the other.
/// </summary>
internal static class SupportedMerges
{
    public const int LeastPercent = 15;

    /// <summary>
    /// Makes the supported merges, largest gain first. A community may take in several others while each still gains,
    /// but one that has grown is not taken in before its edges are counted again.
    /// </summary>
    public static GroupMoves Apply(Communities snapshot, Objective objective, MergeEvidence evidence)
    {
        List<Candidate> candidates = [];
        foreach ((long key, long edges) in evidence.Between)
        {
            (int first, int second) = evidence.PairOf(key);
            (int smaller, int larger) = IsSmaller(first, second, snapshot, evidence)
                ? (first, second)
                : (second, first);
            if (100 * edges >= LeastPercent * evidence.Outgoing[smaller])
            {
                candidates.Add(new Candidate(smaller, larger, objective.Worth(snapshot.MergeChange(smaller, larger))));
            }
        }

        candidates.Sort((a, b) => a.Gain != b.Gain
            ? b.Gain.CompareTo(a.Gain)
            : a.Smaller != b.Smaller ? a.Smaller - b.Smaller : a.Larger - b.Larger);
        Buckets? members = null;
        HashSet<int> grown = [];
        List<Move> moves = [];
        PairCounts change = default;
        int merges = 0;
        foreach ((int smaller, int larger, _) in candidates)
        {
            if (grown.Contains(smaller) || snapshot.Size(smaller) == 0 || snapshot.Size(larger) == 0)
            {
                continue;
            }

            PairCounts joined = snapshot.MergeChange(smaller, larger);
            if (objective.Worth(joined) > 0)
            {
                members ??= new Buckets(snapshot.Membership, snapshot.Vertices.Count);
                foreach (int vertex in members[smaller])
                {
                    moves.Add(new Move(vertex, larger));
                    snapshot.Apply(moves[^1]);
                }

                grown.Add(larger);
                change += joined;
                merges++;
            }
        }

        return new GroupMoves([.. moves], change, merges);
    }

    // Of equal sizes, the one with fewer outgoing edges, so that it is enough if either has the support.
    private static bool IsSmaller(int a, int b, Communities snapshot, MergeEvidence evidence) =>
        snapshot.Size(a) != snapshot.Size(b)
            ? snapshot.Size(a) < snapshot.Size(b)
            : evidence.Outgoing[a] < evidence.Outgoing[b];

    private sealed record Candidate(int Smaller, int Larger, Int128 Gain);
}
