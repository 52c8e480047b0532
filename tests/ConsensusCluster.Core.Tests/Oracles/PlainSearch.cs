namespace ConsensusCluster.Core.Tests;

/// <summary>The search on the unfolded graph, with every gain summed pair by pair.</summary>
internal sealed class PlainSearch
{
    private readonly Instance instance;
    private readonly decimal share;
    private readonly int[][] sets;
    private readonly int[][] neighbours;
    private readonly int[] labels;

    public PlainSearch(Instance instance, decimal share)
    {
        (this.instance, this.share) = (instance, share);
        int[] first = [.. instance.Vertices];
        foreach ((int u, int v) in instance.Edges.Where(edge => AreTwins(edge.U, edge.V)))
        {
            (int kept, int dropped) = (Math.Min(first[u], first[v]), Math.Max(first[u], first[v]));
            first.AsSpan().Replace(dropped, kept);
        }

        // The numbering only breaks ties.
        int[] signatureOf = instance.Ensemble().Signatures.OfVertex;
        int[] firsts = [.. first.Distinct().Order().OrderBy(vertex => signatureOf[vertex])];
        int[] setOf = [.. first.Select(vertex => Array.IndexOf(firsts, vertex))];
        sets = [.. firsts.Select(f => instance.Vertices.Where(vertex => first[vertex] == f).ToArray())];
        (int A, int B)[] edges = [.. instance.Edges.Select(edge => (Math.Max(edge.U, edge.V), Math.Min(edge.U, edge.V)))
            .Order().Select(edge => (setOf[edge.Item1], setOf[edge.Item2]))];
        neighbours = [.. sets.Select((_, set) => edges.Where(edge => edge.A == set || edge.B == set)
            .Select(edge => edge.A + edge.B - set).Distinct().ToArray())];
        labels = setOf;
    }

    public Partition Result => Partition.FromLabels(labels);

    /// <summary>Runs to the end, and gives each round's moves and the total distance after it.</summary>
    public List<(int Applied, long TotalDistance)> Run(bool merges)
    {
        List<(int Applied, long)> rounds = [];
        do
        {
            int moved = Round(withFollowers: rounds.Count + 1 >= MedianSearch.FirstRoundWithFollowers);
            rounds.Add((moved == 0 && merges ? Merge() : moved, instance.TotalDistance(labels)));
        }
        while (rounds[^1].Applied > 0);
        return rounds;
    }

    private int Round(bool withFollowers)
    {
        var proposals = Enumerable.Range(0, sets.Length)
            .SelectMany(set => neighbours[set]
                .Select(other => (Set: set, Target: labels[sets[other][0]], Gain: Gain(set, labels[sets[other][0]])))
                .OrderByDescending(move => move.Gain).ThenBy(move => move.Target).Take(1))
            .Where(move => move.Gain > 0)
            .OrderByDescending(move => move.Gain).ThenBy(move => move.Set)
            .ToList();
        HashSet<int> moved = [];
        foreach ((int proposer, int target, _) in proposals)
        {
            for (var queue = new Queue<int>([proposer]); queue.TryDequeue(out int set);)
            {
                if (Gain(set, target) > 0 && moved.Add(set))
                {
                    Array.ForEach(sets[set], vertex => labels[vertex] = target);
                    Array.ForEach(withFollowers ? Followers(set) : [], queue.Enqueue);
                }
            }
        }

        return moved.Count;
    }

    private int[] Followers(int set) =>
        [.. neighbours[set].Where(other => other != set).OrderBy(other => BitHash.Scramble(BitHash.Pack(set, other)))
            .Take(FollowerLinks.Each)];

    private int Merge()
    {
        (int A, int B)[] cut =
        [
            .. instance.Edges.Select(edge => (Math.Min(edge.U, edge.V), Math.Max(edge.U, edge.V))).Distinct()
                .SelectMany(edge => new[] { (A: labels[edge.Item1], B: labels[edge.Item2]),
                    (A: labels[edge.Item2], B: labels[edge.Item1]) })
                .Where(edge => edge.A != edge.B),
        ];
        (int Size, int Outgoing, int Negated) Rank(int community) =>
            (Members(community).Length, cut.Count(edge => edge.A == community), -community);
        var supported = cut.Distinct()
            .Where(pair => Rank(pair.A).CompareTo(Rank(pair.B)) < 0 && MergeGain(pair.A, pair.B) > 0)
            .Where(pair => cut.Count(edge => edge == pair) >= 0.15m * Rank(pair.A).Outgoing)
            .OrderByDescending(pair => MergeGain(pair.A, pair.B)).ThenBy(pair => pair)
            .ToList();
        HashSet<int> grown = [];
        int moved = 0;
        foreach ((int smaller, int larger) in supported.Where(
            pair => !grown.Contains(pair.A) && MergeGain(pair.A, pair.B) > 0))
        {
            moved += sets.Count(set => labels[set[0]] == smaller);
            labels.AsSpan().Replace(smaller, larger);
            grown.Add(larger);
        }

        return moved;
    }

    private int[] Members(int community) => [.. instance.Vertices.Where(vertex => labels[vertex] == community)];

    private decimal MergeGain(int a, int b) =>
        Members(a).Sum(u => Members(b).Sum(v => instance.Joining(u, v) - (share * instance.Judging(u, v))));

    private decimal Gain(int set, int target) => instance.Gain(labels, sets[set][0], target, share);

    private bool AreTwins(int u, int v) =>
        instance.Joining(u, v) > share * instance.Judging(u, v)
        && instance.Inputs.All(input => input[u] == input[v] || (IsAlone(input, u) && IsAlone(input, v)));

    private static bool IsAlone(int[] input, int vertex) =>
        input[vertex] >= 0 && input.Count(label => label == input[vertex]) == 1;
}
