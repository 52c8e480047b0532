using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>An algorithm and its settings as users write them: <c>ALGORITHM[:SETTING]...</c>.</summary>
/// <param name="Settings">What the runs share.</param>
/// <param name="Resolutions">Each gets runs of its own.</param>
/// <param name="Runs">The number of runs for each resolution, if the spec has its own.</param>
internal sealed record DetectionSpec(DetectionRun Settings, double[] Resolutions, int? Runs)
{
    private const int MostRepeats = 100_000;
    private const string Known = "modularity, cpm, resolution=X[,X...], iterations=N, first-level, sample=X and runs=N";

    public static string NameOf(DetectionAlgorithm algorithm) => algorithm switch
    {
        DetectionAlgorithm.Leiden => "leiden",
        DetectionAlgorithm.Louvain => "louvain",
        _ => "label-propagation",
    };

    public static int DefaultIterations(DetectionAlgorithm algorithm) =>
        algorithm == DetectionAlgorithm.Leiden ? 2 : 1;

    /// <exception cref="FormatException">The spec is not valid; the message quotes it and says why.</exception>
    public static DetectionSpec Parse(string text)
    {
        string[] words = text.ToLowerInvariant().Split(':', StringSplitOptions.TrimEntries);
        DetectionAlgorithm algorithm = words[0] switch
        {
            "leiden" => DetectionAlgorithm.Leiden,
            "louvain" => DetectionAlgorithm.Louvain,
            "label-propagation" => DetectionAlgorithm.LabelPropagation,
            _ => throw Bad(text, "the algorithm must be leiden, louvain or label-propagation"),
        };

        var defaults = new DetectionRun(algorithm, 0, Iterations: DefaultIterations(algorithm));
        var spec = new DetectionSpec(defaults, [], null);
        var given = new HashSet<string>();
        foreach (string setting in words.AsSpan(1))
        {
            string[] sides = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            if (algorithm == DetectionAlgorithm.LabelPropagation && sides[0] is not ("runs" or "sample"))
            {
                throw Bad(text, "label-propagation has no setting but runs=N and sample=X");
            }

            if (!given.Add(sides[0] is "cpm" or "modularity" ? "quality" : sides[0]))
            {
                throw Bad(text, $"'{setting}' repeats or contradicts an earlier setting");
            }

            DetectionRun run = spec.Settings;
            spec = sides switch
            {
                ["modularity"] => spec,
                ["cpm"] => spec with { Settings = run with { Quality = QualityFunction.ConstantPotts } },
                ["first-level"] => spec with { Settings = run with { FirstLevelOnly = true } },
                ["iterations", string count] => spec with { Settings = run with { Iterations = Count(text, count) } },
                ["sample", string share] => spec with { Settings = run with { Sample = Share(text, share) } },
                ["runs", string count] => spec with { Runs = Count(text, count) },
                ["resolution", string list] => spec with { Resolutions = Numbers(text, list) },
                _ => throw Bad(text, $"'{setting}' is not one of {Known}"),
            };
        }

        if (spec.Resolutions.Length > 0)
        {
            return spec;
        }

        // At resolution 1 the Potts model leaves every vertex of an unweighted graph alone, so it has no default.
        return spec.Settings.Quality == QualityFunction.Modularity
            ? spec with { Resolutions = [1] }
            : throw Bad(text, "cpm needs a resolution, the least edge density of a cluster, "
                + $"as in {words[0]}:cpm:resolution=0.05");
    }

    private static int Count(string text, string word) =>
        int.TryParse(word, CultureInfo.InvariantCulture, out int count) && count is >= 1 and <= MostRepeats
            ? count
            : throw Bad(text, $"'{word}' is not a whole number from 1 to {MostRepeats}");

    private static double[] Numbers(string text, string list) => Array.ConvertAll(list.Split(','), word =>
        Positive(word) ?? throw Bad(text, $"the resolution '{word}' is not a number above 0"));

    private static double Share(string text, string word) => Positive(word) is <= 1 and double share
        ? share
        : throw Bad(text, $"the sample '{word}' is not a share of the vertices above 0 and at most 1, such as 0.8");

    private static double? Positive(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && number is > 0 and < double.PositiveInfinity ? number : null;

    private static FormatException Bad(string text, string cause) => new($"in '{text}', {cause}");
}
