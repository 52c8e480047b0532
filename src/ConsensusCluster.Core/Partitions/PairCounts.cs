namespace ConsensusCluster.Core;

/// <summary>
/// All that the objective needs to know of a set of vertex pairs, such as those that a partition joins.
/// </summary>
/// <param name="Judged">Over the pairs, the inputs that saw both vertices: all inputs, unless some are absent.</param>
/// <param name="Agreed">Over the pairs, the inputs that join them.</param>
internal readonly record struct PairCounts(long Judged, long Agreed)
{
    /// <summary>The share of the judgements that join a pair, or 0 if there are none.</summary>
    public double Share => Judged == 0 ? 0 : (double)Agreed / Judged;

    /// <summary>By how much the judgements that join outnumber those that part, or 0 if they do not.</summary>
    public long MajorityMargin => Math.Max(0, 2 * Agreed - Judged);

    public static PairCounts operator +(PairCounts a, PairCounts b) => new(a.Judged + b.Judged, a.Agreed + b.Agreed);

    public static PairCounts operator -(PairCounts a, PairCounts b) => new(a.Judged - b.Judged, a.Agreed - b.Agreed);

    public static PairCounts operator *(long times, PairCounts each) => new(times * each.Judged, times * each.Agreed);

    /// <summary>The number of pairs among so many vertices.</summary>
    public static long Among(int vertices) => vertices * (vertices - 1L) / 2;

    /// <summary>The total distance of the partition that joins just these pairs.</summary>
    /// <param name="joinedByInputs">The total distance of all singletons.</param>
    public long TotalDistance(long joinedByInputs) => checked(joinedByInputs - Agreed + (Judged - Agreed));
}
