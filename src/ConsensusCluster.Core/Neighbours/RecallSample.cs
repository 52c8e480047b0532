namespace ConsensusCluster.Core;

/// <summary>
/// The true neighbours of a sample of points. They say how hard to search, and then how well that did.
/// </summary>
internal sealed class RecallSample(IReadOnlyList<NeighbourRows> parts)
{
    /// <summary>Near the goal, this estimates recall to about 0.002.</summary>
    public const int Size = 512, Parts = 16;

    private const double Goal = 0.99, UsualOthers = 14;

    /// <summary>
    /// A point may cost this many distances, so that in the end time grows no faster than the points.
    /// </summary>
    private const double BudgetPerPoint = 8000;

    /// <summary>It may cost more while all together compare no more features than this: about ten seconds.</summary>
    private const double BudgetInAll = 4e11;

    /// <summary>What a distance costs beside its features, in features.</summary>
    private const int Overhead = 8;

    /// <summary>Another hundredth of the neighbours is worth this share of the budget, and no more.</summary>
    private const double WorthOfOnePercent = 0.125;

    /// <summary>For each point, a candidate costs about this many distances to measure and to fetch.</summary>
    private const int CostOfCandidate = 4;

    /// <summary>The cheapest effort that reaches the goal, unless the last part of the way costs too much.</summary>
    public SearchEffort ChooseEffort(PointSet points, int others)
    {
        double PerPoint(int tally) => parts.Sum(part => part.Tallies[tally]) / (double)Size;
        double Recall(SearchEffort effort) => Math.Min(Goal, PerPoint(effort.Number) / others);
        double Cost(SearchEffort effort) =>
            PerPoint(SearchEffort.Count + effort.Number) + (CostOfCandidate * effort.Candidates);

        double budget = Math.Max(BudgetPerPoint, BudgetInAll / points.Count / (points.Dimensions + Overhead));

        // More neighbours lie in more leaves, though far from in proportion.
        budget *= Math.Sqrt(Math.Max(1, others / UsualOthers));
        return Sequence.UpTo(SearchEffort.Count).Select(SearchEffort.Numbered)
            .Where(effort => effort.Number == 0 || Cost(effort) <= budget)
            .MaxBy(effort => (100 * Recall(effort) * WorthOfOnePercent) - (Cost(effort) / budget));
    }

    /// <summary>The share of the sample's neighbours in a result that are no further than its true ones.</summary>
    public double RecallOf(NeighbourResult result)
    {
        long found = 0;
        foreach (NeighbourRows part in parts)
        {
            for (int row = 0; row < part.Points.Length; row++)
            {
                float furthest = part.Distances[((row + 1) * result.PerPoint) - 1];
                found += result.DistancesOf(part.Points[row]).ToArray().Count(distance => distance <= furthest);
            }
        }

        return found / ((double)Size * result.PerPoint);
    }
}
