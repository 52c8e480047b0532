namespace ConsensusCluster.Core;

/// <summary>What can happen to a community, apart from going on.</summary>
public enum ChangeKind
{
    /// <summary>It appears, and no one earlier community gave most of its vertices.</summary>
    Birth,

    /// <summary>It vanishes, and no one later community takes most of its vertices.</summary>
    Death,

    /// <summary>It gives most of the vertices of two or more later communities.</summary>
    Split,

    /// <summary>It takes most of the vertices of two or more earlier communities.</summary>
    Merge,
}

/// <summary>A change between two labellings, with the communities before and after it.</summary>
internal sealed record Change(ChangeKind Kind, int[] Earlier, int[] Later)
{
    /// <summary>Explains each community that continues none, or that none continues.</summary>
    /// <param name="succession">The two labellings.</param>
    /// <param name="predecessors">For each later community, the earlier one that it continues, or -1.</param>
    /// <param name="leastSize">Smaller communities are not worth a word.</param>
    public static List<Change> Between(Succession succession, int[] predecessors, int leastSize)
    {
        int[] successors = new int[succession.Earlier.Sizes.Length];
        Array.Fill(successors, -1);
        for (int later = 0; later < predecessors.Length; later++)
        {
            if (predecessors[later] >= 0)
            {
                successors[predecessors[later]] = later;
            }
        }

        int[] begun = Unpaired(succession.Later, predecessors, leastSize);
        int[] ended = Unpaired(succession.Earlier, successors, leastSize);
        List<Change> changes =
        [
            .. Families(begun, succession.Later, successors)
                .Select(family => new Change(ChangeKind.Split, [family.Whole], family.Parts)),
            .. Families(ended, succession.Earlier, predecessors)
                .Select(family => new Change(ChangeKind.Merge, family.Parts, [family.Whole])),
        ];
        IEnumerable<int> born = begun.Except(changes.SelectMany(change => change.Later));
        IEnumerable<int> dead = ended.Except(changes.SelectMany(change => change.Earlier));
        return
        [
            .. changes,
            .. born.Select(later => new Change(ChangeKind.Birth, [], [later])),
            .. dead.Select(earlier => new Change(ChangeKind.Death, [earlier], [])),
        ];
    }

    private static int[] Unpaired(Succession.Side side, int[] partners, int leastSize) =>
        [.. Enumerable.Range(0, partners.Length).Where(one => partners[one] < 0 && side.Sizes[one] >= leastSize)];

    // The unpaired communities that lie mostly in one whole, after the one that is paired with that whole.
    private static IEnumerable<(int Whole, int[] Parts)> Families(int[] unpaired, Succession.Side side, int[] heirs) =>
        unpaired.GroupBy(side.Majority)
            .Where(family => family.Key >= 0)
            .Select(family => (Whole: family.Key, Parts: family.Prepend(heirs[family.Key]).Except([-1]).ToArray()))
            .Where(family => family.Parts.Length > 1)
            .OrderBy(family => family.Whole);
}
