namespace ConsensusCluster.Core;

/// <summary>A stretch of an order of the points, whose members lie near each other and ascend by number.</summary>
/// <param name="Start">Where it begins in the order.</param>
/// <param name="Size">The number of its points.</param>
/// <param name="Identical">Whether they are too many for a leaf, but all the same.</param>
internal readonly record struct Leaf(int Start, int Size, bool Identical = false);

/// <summary>Points divided into leaves, each with a centre.</summary>
/// <param name="Order">The points, leaf after leaf.</param>
/// <param name="Leaves">The leaves. Some may be empty.</param>
/// <param name="Centres">The centre of each leaf, in the slot of its number.</param>
internal sealed record Division(int[] Order, Leaf[] Leaves, PointBlocks Centres)
{
    /// <summary>Enough leaves to be worth a thread's turn, and whole blocks of centres.</summary>
    public const int LeavesPerSlice = 2 * PointBlocks.Lanes;

    public ReadOnlySpan<int> Members(int leaf) => Order.AsSpan(Leaves[leaf].Start, Leaves[leaf].Size);
}
