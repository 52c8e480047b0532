using System.Runtime.InteropServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Lets each community below a size be absorbed by the neighbouring one whose members the inputs put them with most
/// often. Large communities take in their small neighbours wave by wave; small ones that reach no large one pair up.
/// </summary>
internal sealed class SmallCommunities
{
    private const int SmallAtATime = 256;

    private readonly int minSize;
    private readonly Parallelism parallelism;
    private readonly Partition partition;
    private readonly PartitionCells cells;
    private readonly Communities state;
    private readonly Scratch own;
    private readonly int[] absorbedBy;

    // The links of each small community: the edges that leave it or, without a graph, the labels that it shares.
    private readonly int[] linkSources;
    private readonly int[] linkTargets;
    private readonly int[] linkWeights;
    private readonly Buckets links;

    private SmallCommunities(
        IEdgeStore? edges, Ensemble ensemble, Partition partition, int minSize, Parallelism parallelism)
    {
        (this.partition, this.minSize, this.parallelism) = (partition, minSize, parallelism);
        cells = new PartitionCells(ensemble, partition);
        state = new Communities(cells.Cells, cells.CommunityOf, parallelism);
        own = NewScratch();
        absorbedBy = Sequence.UpTo(partition.CommunityCount);
        int firstSmall = partition.Sizes.IndexOfAnyInRange(0, minSize - 1);
        CommunityLinks found = edges?.LinksOfSmall(partition, firstSmall, parallelism) ?? SharedLabels(firstSmall);
        (linkSources, linkTargets, linkWeights) = ensemble.UnseenCount == 0 ? found : found.Between(WasSeen);
        links = new Buckets(linkSources, partition.CommunityCount);
    }

    public static (Partition, Absorption) Absorb(
        IEdgeStore? edges, Ensemble ensemble, Partition partition, int minSize, Parallelism parallelism = default)
    {
        // Each pass at least halves the small communities that have a neighbour.
        Partition current = partition;
        while (current.CommunityCount > 0 && current.Sizes[^1] < minSize)
        {
            Partition next = new SmallCommunities(edges, ensemble, current, minSize, parallelism).Pass();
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

    // A vertex that no input saw stays alone.
    private bool WasSeen(int community)
    {
        int signature = cells.Cells.SignatureOf[cells.Members[community][0]];
        return partition.Sizes[community] > 1 || cells.Cells.Signatures.Judges(signature, signature) > 0;
    }

    private Partition Pass()
    {
        int count = partition.CommunityCount;
        var linksInto = new Buckets(linkTargets, count);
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

            Choose(next, placed);
            wave = next;
        }

        PairUp(placed);
        return Partition.Adopt(Sequence.Gather(absorbedBy, partition.Labels));
    }

    // The communities of a wave look only at earlier waves, and so not at each other's choices.
    private void Choose(List<int> wave, bool[] placed)
    {
        if (wave.Count <= SmallAtATime)
        {
            wave.ForEach(small => absorbedBy[small] = BestNeighbour(small, placed, own));
            return;
        }

        parallelism.ForSlices(wave.Count, SmallAtATime, NewScratch, (start, end, scratch) =>
            wave[start..end].ForEach(small => absorbedBy[small] = BestNeighbour(small, placed, scratch)));
    }

    private Scratch NewScratch() => new(new LabelTally(cells.Cells.Signatures), []);

    // Smallest first. A community that takes one in stays put for this pass.
    private void PairUp(bool[] placed)
    {
        bool[] anywhere = new bool[placed.Length];
        Array.Fill(anywhere, true);
        for (int small = placed.Length - 1; small >= 0; small--)
        {
            if (!placed[small])
            {
                absorbedBy[small] = BestNeighbour(small, anywhere, own);
                placed[absorbedBy[small]] = true;
            }
        }
    }

    // By mean agreement, then by links, then by number; itself if there is none.
    private int BestNeighbour(int small, bool[] eligible, Scratch scratch)
    {
        (LabelTally tally, Dictionary<int, long> linksTo) = scratch;
        foreach (int link in links[small])
        {
            if (eligible[linkTargets[link]])
            {
                CollectionsMarshal.GetValueRefOrAddDefault(linksTo, absorbedBy[linkTargets[link]], out _) +=
                    linkWeights[link];
            }
        }

        cells.Cells.Tally(cells.Members[small], tally);
        (double Mean, long Links, int Negated) best = (-1, 0, -small);
        foreach (int link in links[small])
        {
            // Taken out one by one, since clearing would cost as much as the most neighbours so far.
            if (eligible[linkTargets[link]] && linksTo.Remove(absorbedBy[linkTargets[link]], out long count))
            {
                int community = absorbedBy[linkTargets[link]];
                var suitability = (state.PairsWith(tally, community).Share, count, -community);
                best = suitability.CompareTo(best) > 0 ? suitability : best;
            }
        }

        return -best.Negated;
    }

    private CommunityLinks SharedLabels(int firstSmall)
    {
        List<int> sources = [], targets = [];
        var index = LabelIndex.OfAll(state, LabelIndex.RunnersUpPerLabel);
        for (int small = firstSmall; small < partition.CommunityCount; small++)
        {
            cells.Cells.Tally(cells.Members[small], own.Tally);
            foreach (int id in own.Tally.LabelIds)
            {
                foreach (int community in index[id])
                {
                    if (community != small)
                    {
                        sources.Add(small);
                        targets.Add(community);
                    }
                }
            }
        }

        return CommunityLinks.OnceEach(sources, targets);
    }

    private sealed record Scratch(LabelTally Tally, Dictionary<int, long> LinksTo);
}
