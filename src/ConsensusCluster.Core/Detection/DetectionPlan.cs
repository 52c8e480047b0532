using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>A run of community detection and its name.</summary>
/// <param name="Name">Unique in its plan and safe as a file name, such as <c>leiden-cpm-r0.05-03</c>.</param>
/// <param name="Run">The settings and the seed.</param>
public sealed record NamedRun(string Name, DetectionRun Run);

/// <summary>Turns specs such as <c>leiden:cpm:resolution=0.01,0.05</c> into runs, as <c>--detect</c> does.</summary>
public static class DetectionPlan
{
    /// <summary>What the command runs when it is given a graph alone.</summary>
    public const string DefaultSpec = "leiden";

    /// <summary>How many runs the command makes for each spec and resolution.</summary>
    public const int DefaultRuns = 16;

    /// <summary>The command's seed.</summary>
    public const long DefaultSeed = 1;

    /// <summary>
    /// Plans runs for each resolution of each spec. A run's seed stems from its settings and its number alone, so other
    /// specs and their order do not change it.
    /// </summary>
    /// <param name="specs">Each is an algorithm, then settings after colons.</param>
    /// <param name="runs">The runs for each resolution of a spec that has no <c>runs=N</c>.</param>
    /// <param name="seed">Fixes the seeds of all runs.</param>
    /// <exception cref="FormatException">A spec is not valid; the message says why.</exception>
    public static IReadOnlyList<NamedRun> Parse(
        IReadOnlyList<string> specs, int runs = DefaultRuns, long seed = DefaultSeed)
    {
        Refusal.ThrowIfBelow(1, runs, "runs");
        var plan = new List<NamedRun>();
        var made = new Dictionary<string, int>();
        foreach (string text in specs)
        {
            DetectionSpec spec = DetectionSpec.Parse(text);
            if (plan.Count + ((long)spec.Resolutions.Length * (spec.Runs ?? runs)) > Ensemble.MaxPartitions)
            {
                throw new FormatException(
                    $"with '{text}' there are more than {Ensemble.MaxPartitions} runs, "
                    + "the most that an ensemble holds");
            }

            foreach (double resolution in spec.Resolutions)
            {
                DetectionRun settings = spec.Settings with { Resolution = resolution };
                string stem = Stem(settings);
                long stemSeed = seed;
                foreach (char letter in stem)
                {
                    stemSeed = SeededRandom.Derive(stemSeed, letter);
                }

                for (int run = 0; run < (spec.Runs ?? runs); run++)
                {
                    int number = made.GetValueOrDefault(stem);
                    made[stem] = number + 1;
                    string name = string.Create(CultureInfo.InvariantCulture, $"{stem}-{number:D2}");
                    plan.Add(new NamedRun(name, settings with { Seed = SeededRandom.Derive(stemSeed, number) }));
                }
            }
        }

        return plan;
    }

    private static string Stem(DetectionRun run) => string.Concat(
        DetectionSpec.NameOf(run.Algorithm),
        run.Quality == QualityFunction.ConstantPotts ? "-cpm" : "",
        run.Resolution != 1 ? "-r" + Text(run.Resolution) : "",
        run.Iterations != DetectionSpec.DefaultIterations(run.Algorithm) ? "-i" + Text(run.Iterations) : "",
        run.FirstLevelOnly ? "-first-level" : "",
        run.Sample != 1 ? "-s" + Text(run.Sample) : "");

    private static string Text(double number) => number.ToString(CultureInfo.InvariantCulture);
}
