namespace ConsensusCluster.Core;

/// <summary>
/// What a step cost in processor time, on all its threads and nodes. On p cores it takes at least the chain and at
/// least work / p, and a scheduler that leaves no core idle needs at most their sum.
/// </summary>
/// <param name="Work">All the processor time.</param>
/// <param name="Serial">The part outside parallel loops.</param>
/// <param name="Chain">The longest serial chain: that part, and the longest item of each loop.</param>
internal readonly record struct Effort(TimeSpan Work, TimeSpan Serial, TimeSpan Chain)
{
    /// <summary>One step after another.</summary>
    public static Effort operator +(Effort a, Effort b) => new(a.Work + b.Work, a.Serial + b.Serial, a.Chain + b.Chain);

    public static Effort operator -(Effort a, Effort b) => new(a.Work - b.Work, a.Serial - b.Serial, a.Chain - b.Chain);

    /// <summary>Two steps of which neither waits for the other.</summary>
    public Effort Beside(Effort other) =>
        new(Work + other.Work, TimeSpan.Zero, Chain > other.Chain ? Chain : other.Chain);
}
