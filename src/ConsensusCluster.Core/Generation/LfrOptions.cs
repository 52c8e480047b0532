namespace ConsensusCluster.Core;

/// <summary>The settings of an LFR benchmark graph. The defaults are those of Hussain et al.</summary>
/// <param name="Vertices">The number of vertices.</param>
/// <param name="Mixing">The share of each vertex's edges that leave its community.</param>
/// <param name="Seed">Fixes the graph.</param>
public sealed record LfrOptions(int Vertices, double Mixing, long Seed = 1)
{
    /// <summary>The least degree.</summary>
    public int MinDegree { get; init; } = 5;

    /// <summary>The greatest degree.</summary>
    public int MaxDegree { get; init; } = 50;

    /// <summary>The least size of a community.</summary>
    public int MinSize { get; init; } = 5;

    /// <summary>The greatest size of a community.</summary>
    public int MaxSize { get; init; } = 200;

    /// <summary>The exponent of the degrees' power law, from 0 to 20.</summary>
    public double DegreeExponent { get; init; } = 3;

    /// <summary>The exponent of the sizes' power law, from 0 to 20.</summary>
    public double SizeExponent { get; init; } = 1.1;

    // The edges that leave a community need as many ends elsewhere, so none may hold over half the vertices.
    internal int LargestSize => Math.Min(MaxSize, Mixing > 0 ? Vertices / 2 : Vertices);

    /// <summary>Why no graph has these settings, or null if one can.</summary>
    public string? Objection()
    {
        double insideDegree = Math.Ceiling((1 - Mixing) * MaxDegree);
        return this switch
        {
            { Vertices: < 2 } => "there must be at least 2 vertices",
            { Mixing: not (>= 0 and <= 1) } => "the mixing must be from 0 to 1",
            { DegreeExponent: not (>= 0 and <= 20) } or { SizeExponent: not (>= 0 and <= 20) } =>
                "the exponents must be from 0 to 20",
            _ when MinDegree < 1 || MinDegree > MaxDegree =>
                $"the least degree must be from 1 to the greatest, {MaxDegree}",
            _ when MinSize < 1 || MinSize > MaxSize =>
                $"the least cluster size must be from 1 to the greatest, {MaxSize}",
            _ when MaxDegree >= Vertices =>
                $"the greatest degree, {MaxDegree}, must be less than the number of vertices",
            _ when (long)(Vertices / MinSize) * LargestSize < Vertices =>
                $"{Vertices} vertices cannot be divided into {(Mixing > 0 ? "two or more " : "")}"
                + $"clusters of {MinSize} to {MaxSize}",
            _ when insideDegree >= LargestSize =>
                $"a vertex of degree {MaxDegree} has up to {insideDegree} neighbours in its cluster, "
                + $"but clusters hold at most {LargestSize}; lower the greatest degree",
            _ when Vertices * new PowerLaw(MinDegree, MaxDegree, DegreeExponent).Mean > 2e9 =>
                "the graph would have over a billion edges",
            _ => null,
        };
    }
}
