namespace ConsensusCluster.Core;

/// <summary>How hard a search looks: a cell of a grid, whose number travels in a <see cref="NeighbourTask"/>.</summary>
/// <param name="Width">The grade of <see cref="Candidates"/>.</param>
/// <param name="Depth">The grade of <see cref="Reach"/>.</param>
internal readonly record struct SearchEffort(int Width, int Depth)
{
    public const int Widths = 13, Depths = 48, Count = Widths * Depths;

    public int Number => (Width * Depths) + Depth;

    /// <summary>How many of the leaves nearest to its own a point considers: 32, 48, 64, 96, ..., 2048.</summary>
    public int Candidates => (Width % 2 == 0 ? 32 : 48) << (Width / 2);

    /// <summary>
    /// A point visits a candidate if the plane halfway between the two centres lies within this share of the distance
    /// to its furthest neighbour. At 1 it would miss nothing there; in many dimensions a third finds nearly all.
    /// </summary>
    public float Reach => (Depth + 1f) / Depths;

    public static SearchEffort Numbered(int number) => new(number / Depths, number % Depths);
}
