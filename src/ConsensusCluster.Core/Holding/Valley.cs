namespace ConsensusCluster.Core;

/// <summary>How the density of points falls between two clusters.</summary>
/// <param name="Depth">The fall as a share of the lower peak: 0 for none, 1 for an empty gap.</param>
/// <param name="Sureness">How far that lies from no fall, in standard errors.</param>
internal readonly record struct Valley(double Depth, double Sureness)
{
    /// <summary>Cutting a single population along a graph's edges leaves falls of up to about this.</summary>
    public const double LeastDepth = 0.2;

    // One run finds such a valley by accident now and then, but most runs together do not.
    private const double LeastSureness = 2.75;

    // Twice the least depth, and far past any accident of the sample.
    public const double DepthBeyondDoubt = 0.4;
    private const double SurenessBeyondDoubt = 4.5;

    /// <summary>Whether it is deep and sure enough to part two clusters.</summary>
    public bool Holds => Depth >= LeastDepth && Sureness >= LeastSureness;

    /// <summary>Whether it is so clear that neither more points nor a wider view could undo it.</summary>
    public bool IsBeyondDoubt => Depth >= DepthBeyondDoubt && Sureness >= SurenessBeyondDoubt;

    /// <summary>A valley is only as deep and as sure as the lesser of its two slopes.</summary>
    public static Valley Lesser(Valley a, Valley b) =>
        new(Math.Min(a.Depth, b.Depth), Math.Min(a.Sureness, b.Sureness));
}

/// <summary>The valley between two communities.</summary>
internal readonly record struct Divide(int First, int Second, Valley Valley);
