using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ConsensusCluster.Core;

/// <summary>How hard a search looks: a cell of a grid, whose number travels in a <see cref="NeighbourTask"/>.</summary>
/// <param name="Width">The grade of <see cref="Candidates"/>.</param>
/// <param name="Depth">The grade of <see cref="Reach"/>.</param>
internal readonly record struct SearchEffort(int Width, int Depth)
{
    public const int Widths = 13, Depths = 96, Count = Widths * Depths;

    public int Number => (Width * Depths) + Depth;

    /// <summary>How many of the leaves nearest to its own a point considers: 32, 48, 64, 96, ..., 2048.</summary>
    public int Candidates => (Width % 2 == 0 ? 32 : 48) << (Width / 2);

    /// <summary>
    /// A point visits a candidate if its squared distance to that centre, less that to its own, is within this many
    /// units. It runs from 1/96 to 96; about 1 finds nearly all neighbours.
    /// </summary>
    public float Reach => (Depth + 1f) / (Depths - Depth);

    /// <summary>
    /// The unit is r * sqrt(rc), for a furthest neighbour at r and centres c apart. Geometry alone would say rc, but
    /// far leaves are mostly hidden behind near ones. This is sqrt(c), from the square of c.
    /// </summary>
    public static float CentreFactor(float squaredBetweenCentres) => MathF.Sqrt(MathF.Sqrt(squaredBetweenCentres));

    /// <summary>r * sqrt(r), from the square of r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> RadiusFactor(Vector128<float> squared)
    {
        Vector128<float> radius = Vector128.Sqrt(squared);
        return radius * Vector128.Sqrt(radius);
    }

    /// <summary>The least depth whose reach is at least this; <see cref="Depths"/> or more if there is none.</summary>
    public static int DepthFor(float reach) => reach < Depths ? (int)((Depths + 1) * reach / (1 + reach)) : Depths;

    public static SearchEffort Numbered(int number) => new(number / Depths, number % Depths);
}
