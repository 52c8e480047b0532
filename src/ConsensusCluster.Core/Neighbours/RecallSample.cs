namespace ConsensusCluster.Core;

/// <summary>The true neighbours of a sample of points. They say how hard to search, and then how well that did.</summary>
internal sealed class RecallSample(IReadOnlyList<NeighbourRows> parts)
{
    /// <summary>Near the goal, this estimates recall to about 0.002.</summary>
    public const int Size = 512, Parts = 16;

    private const double Goal = 0.99;

    /// <summary>The distances that a point may cost, and that all may cost together if that allows more.</summary>
    private const double MostPerPoint = 12_000, AffordableInAll = 6e9;

    /// <summary>Choosing among the candidates costs about as much as two distances for each.</summary>
    private const int CostOfCandidate = 2;

    /// <summary>The cheapest effort that reaches the goal, or else the best that can be afforded.</summary>
    public SearchEffort ChooseEffort(int points, int others)
    {
        double PerPoint(int tally) => parts.Sum(part => part.Tallies[tally]) / (double)Size;
        (SearchEffort Effort, double Recall, double Cost)[] efforts = [.. Sequence.UpTo(SearchEffort.Count)
            .Select(SearchEffort.Numbered)
            .Select(effort => (effort, PerPoint(effort.Number) / others,
                PerPoint(SearchEffort.Count + effort.Number) + (CostOfCandidate * effort.Candidates)))];
        double budget = Math.Max(MostPerPoint, AffordableInAll / points);
        budget = Math.Max(budget, efforts[0].Cost);
        var best = efforts.Where(each => each.Cost <= budget).MaxBy(each => (Math.Min(Goal, each.Recall), -each.Cost));
        return best.Effort;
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
