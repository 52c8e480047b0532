namespace ConsensusCluster.Core;

/// <summary>
/// Lets each community below a size be absorbed by the neighbouring one whose members the inputs put them with most often.
/// Large communities take in their small neighbours wave by wave; small ones that reach no large one pair up.
/// </summary>
internal sealed class SmallCommunities
{
    private readonly int minSize;
    private readonly Graph? graph;
    private readonly Partition partition;
    private readonly PartitionCells cells;
    private readonly Communities state;
    private readonly LabelTally tally;
    private readonly int[] absorbedBy;
    private readonly int[] linkCounts;

    // The links of each small community: one for each edge that leaves it or, without a graph, for each shared label.
    private readonly List<int> linkSources = [];
    private readonly List<int> linkTargets = [];
    private readonly Buckets links;

    private SmallCommunities(Graph? graph, Ensemble ensemble, Partition partition, int minSize)
    {
        (this.graph, this.partition, this.minSize) = (graph, partition, minSize);
        cells = new PartitionCells(ensemble, partition);
        state = new Communities(cells.Cells, cells.CommunityOf);
        tally = new LabelTally(cells.Cells.Signatures);
        absorbedBy = Sequence.UpTo(partition.CommunityCount);
        linkCounts = new int[partition.CommunityCount];
        CollectLinks();
        links = new Buckets([.. linkSources], partition.CommunityCount);
    }

    public static (Partition, Absorption) Absorb(Graph? graph, Ensemble ensemble, Partition partition, int minSize)
    {
        // Each pass at least halves the small communities that have a neighbour.
        Partition current = partition;
        while (current.CommunityCount > 0 && current.Sizes[^1] < minSize)
        {
            Partition next = new SmallCommunities(graph, ensemble, current, minSize).Pass();
            if (next.CommunityCount == current.CommunityCount)
            {
                break;
            }

            current = next;
        }

        // In each final community the largest original one, which has the lowest number, stayed where it was.
        int[] host = new int[current.CommunityCount];
        Array.Fill(host, int.MaxValue);
        for (int vertex = 0; vertex < current.VertexCount; vertex++)
        {
            host[current[vertex]] = Math.Min(host[current[vertex]], partition[vertex]);
        }

        int moved = 0, stranded = 0;
        for (int community = 0; community < host.Length; community++)
        {
            int size = current.Sizes[community];
            moved += size - partition.Sizes[host[community]];
            stranded += size < minSize ? size : 0;
        }

        return (current, new Absorption(moved, stranded));
    }

    private bool IsSmall(int community) => partition.Sizes[community] < minSize;

    private Partition Pass()
    {
        int count = partition.CommunityCount;
        var linksInto = new Buckets([.. linkTargets], count);
        bool[] placed = new bool[count], reached = new bool[count];
        List<int> wave = [.. Enumerable.Range(0, count).Where(community => !IsSmall(community))];
        while (wave.Count > 0)
        {
            List<int> next = [];
            foreach (int community in wave)
            {
                placed[community] = true;
                foreach (int link in linksInto[community])
                {
                    if (!reached[linkSources[link]])
                    {
                        reached[linkSources[link]] = true;
                        next.Add(linkSources[link]);
                    }
                }
            }

            next.ForEach(small => absorbedBy[small] = BestNeighbour(small, placed));
            wave = next;
        }

        PairUp(placed);
        return Partition.Adopt(Sequence.Gather(absorbedBy, partition.Labels));
    }

    // Smallest first. A community that takes one in stays put for this pass.
    private void PairUp(bool[] placed)
    {
        bool[] anywhere = new bool[placed.Length];
        Array.Fill(anywhere, true);
        for (int small = placed.Length - 1; small >= 0; small--)
        {
            if (!placed[small])
            {
                absorbedBy[small] = BestNeighbour(small, anywhere);
                placed[absorbedBy[small]] = true;
            }
        }
    }

    // By mean agreement, then by links, then by number; itself if there is none.
    private int BestNeighbour(int small, bool[] eligible)
    {
        cells.Cells.Tally(cells.Members[small], tally);
        foreach (int link in links[small])
        {
            linkCounts[absorbedBy[linkTargets[link]]] += eligible[linkTargets[link]] ? 1 : 0;
        }

        (double Mean, int Links, int Negated) best = (-1, 0, -small);
        foreach (int link in links[small])
        {
            int community = absorbedBy[linkTargets[link]];
            if (linkCounts[community] > 0)
            {
                var suitability = (state.PairsWith(tally, community).Share, linkCounts[community], -community);
                best = suitability.CompareTo(best) > 0 ? suitability : best;
                linkCounts[community] = 0;
            }
        }

        return -best.Negated;
    }

    private void CollectLinks()
    {
        if (graph is not null)
        {
            for (int vertex = 0; vertex < graph.VertexCount; vertex++)
            {
                foreach (int neighbour in graph.EarlierNeighbours(vertex))
                {
                    Link(partition[vertex], partition[neighbour]);
                    Link(partition[neighbour], partition[vertex]);
                }
            }

            return;
        }

        var index = LabelIndex.OfAll(state, Assessment.RunnersUpPerLabel);
        for (int small = partition.CommunityCount - 1; small >= 0 && IsSmall(small); small--)
        {
            cells.Cells.Tally(cells.Members[small], tally);
            foreach (int id in tally.LabelIds)
            {
                foreach (int community in index[id])
                {
                    Link(small, community);
                }
            }
        }
    }

    private void Link(int source, int target)
    {
        if (source != target && IsSmall(source))
        {
            linkSources.Add(source);
            linkTargets.Add(target);
        }
    }
}
