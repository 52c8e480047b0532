namespace ConsensusCluster.Core;

/// <summary>
/// The order in which pieces join within their populations as the resolution of modularity falls. Two groups join at
/// the ratio of the weight between them to what chance would put there; the highest ratio goes first.
/// </summary>
internal sealed class Dendrogram
{
    private readonly Census pieces;
    private readonly List<(int Host, int Guest, double Resolution)> joins = [];

    public Dendrogram(Census pieces, Partition populations)
    {
        this.pieces = pieces;
        int[] parents = Nesting.ParentsOf(pieces.Partition, populations);
        var sets = new DisjointSets(parents.Length);
        JoinLinked(pieces.Weights.Within(parents));
        joins.ForEach(join => sets.Join(join.Host, join.Guest));

        // What no edge joins goes last, the smallest first.
        var families = new Buckets(parents, populations.CommunityCount);
        for (int piece = parents.Length - 1; piece >= 0; piece--)
        {
            if (sets.Join(piece, families[parents[piece]][0]))
            {
                joins.Add((families[parents[piece]][0], piece, 0));
            }
        }
    }

    /// <summary>The groups that modularity keeps apart at this resolution.</summary>
    public Census At(double resolution) => After(joins.TakeWhile(join => join.Resolution > resolution).Count());

    /// <summary>The level with this many more groups than there are populations, or the finest.</summary>
    public Census WithMore(int groups) => After(Math.Max(0, joins.Count - groups));

    private Census After(int count)
    {
        var sets = new DisjointSets(pieces.Weights.Count);
        joins[..count].ForEach(join => sets.Join(join.Host, join.Guest));
        return pieces.Joined(sets.Labels());
    }

    private void JoinLinked(CommunityWeights weights)
    {
        double[] volumes = Array.ConvertAll(pieces.Weights.Volumes(), volume => (double)volume);
        double total = volumes.Sum();
        Dictionary<int, long>[] links = Array.ConvertAll(volumes, _ => new Dictionary<int, long>());
        var queue = new PriorityQueue<(int, int), (double, int, int)>();
        foreach (CommunityLink link in weights.Links.Where(link => !link.IsInside))
        {
            Link(link.Earlier, link.Later, link.Weight);
        }

        // A ratio falls as its groups grow, so an entry that is out of date only comes too early.
        while (queue.TryDequeue(out (int Host, int Guest) pair, out (double Negated, int, int) queued))
        {
            (int host, int guest) = pair;
            if (!links[host].ContainsKey(guest))
            {
                continue;
            }

            if (Ratio(host, guest) < -queued.Negated)
            {
                Link(host, guest, 0);
                continue;
            }

            joins.Add((host, guest, Ratio(host, guest)));
            volumes[host] += volumes[guest];
            foreach ((int other, long weight) in links[guest])
            {
                links[other].Remove(guest);
                if (other != host)
                {
                    Link(Math.Min(host, other), Math.Max(host, other), weight);
                }
            }

            links[guest].Clear();
        }

        double Ratio(int a, int b) => links[a][b] * total / volumes[a] / volumes[b];

        void Link(int earlier, int later, long weight)
        {
            links[earlier][later] = links[later][earlier] = links[earlier].GetValueOrDefault(later) + weight;
            queue.Enqueue((earlier, later), (-Ratio(earlier, later), earlier, later));
        }
    }
}
