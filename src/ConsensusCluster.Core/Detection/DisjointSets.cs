namespace ConsensusCluster.Core;

/// <summary>Union-find with path halving over the items 0, 1, 2, ...; each set is named by its smallest item.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = Sequence.UpTo(count);

    /// <summary>Joins the sets of two items, and tells whether they were apart.</summary>
    public bool Join(int first, int second)
    {
        first = Find(first);
        second = Find(second);
        parents[Math.Max(first, second)] = Math.Min(first, second);
        return first != second;
    }

    /// <summary>The set of each item.</summary>
    public int[] Labels()
    {
        int[] labels = new int[parents.Length];
        for (int item = 0; item < labels.Length; item++)
        {
            labels[item] = Find(item);
        }

        return labels;
    }

    private int Find(int item)
    {
        while (parents[item] != item)
        {
            parents[item] = parents[parents[item]];
            item = parents[item];
        }

        return item;
    }
}
