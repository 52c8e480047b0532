namespace ConsensusCluster.Core;

/// <summary>How near the truth a consensus lies, beside the inputs that it was made from.</summary>
internal sealed record Accuracy(PartitionDistances Consensus, IReadOnlyList<PartitionDistances> Inputs)
{
    /// <summary>The distances under the keys that users see.</summary>
    public static (string Key, object Value)[] Fields(PartitionDistances distances) =>
    [
        ("mirkin", distances.Mirkin),
        ("rand_distance", distances.RandDistance),
        ("split_join", distances.SplitJoin),
        ("vi", distances.VariationOfInformation),
        ("ari", distances.AdjustedRand),
        ("nmi", distances.NormalizedMutualInformation),
    ];

    /// <summary>Each measure under its key, with the inputs' mean and range.</summary>
    public IEnumerable<(string Key, object Consensus, double Mean, double Min, double Max)> Measures()
    {
        foreach ((int index, (string key, object value)) in Fields(Consensus).Index())
        {
            // Sorted, so that the mean does not depend on the order of the inputs.
            // An input that shares under two vertices with the truth has no score.
            double[] values = [.. Inputs
                .Select(input => Convert.ToDouble(Fields(input)[index].Value, null))
                .Where(score => !double.IsNaN(score)).Order().DefaultIfEmpty(double.NaN)];
            yield return (key, value, values.Average(), values[0], values[^1]);
        }
    }

    public string InWords() => string.Join("; ", Measures()
        .Where(measure => measure.Key is "ari" or "nmi" or "vi")
        .Select(m =>
            $"{m.Key.ToUpperInvariant()} {m.Consensus:F3} (inputs {m.Mean:F3}, "
                + $"from {m.Min:0.000;-0.000;0.000} to {m.Max:F3})"));
}
