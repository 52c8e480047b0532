using static System.FormattableString;

namespace ConsensusCluster.Core;

/// <summary>The whole job of <c>consensus scan</c>: finds the scales at which a graph has stable communities.</summary>
public static class ScaleScan
{
    /// <summary>Runs a scan. An equal graph and options give an equal result, on every host and machine.</summary>
    /// <param name="graph">The graph. Its weights, if any, are used.</param>
    /// <param name="options">What to do; null for the defaults.</param>
    /// <param name="host">Where to make the runs and search; null for this process.</param>
    /// <param name="progress">
    /// Told of each step, run and round, and of each scale by <see cref="ScaleMeasured"/>.
    /// </param>
    /// <param name="cancellation">Stops the scan with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options cannot work.</exception>
    public static ScanResult Run(
        Graph graph,
        ScanOptions? options = null,
        JobHost? host = null,
        IProgress<PipelineEvent>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new ScanOptions();
        options.Check(graph);
        var parallelism = new Parallelism(options.Threads, cancellation);
        var survey = new Survey(graph, options, host ?? JobHost.InProcess(), progress, parallelism);
        Explore(survey, graph, options);

        var choice = new ScaleChoice(survey.Scales, parallelism);
        Measurement? nearest = options.Clusters is int clusters ? ScaleChoice.Nearest(survey.Scales, clusters) : null;
        List<double> offers = choice.Offers(nearest);
        PipelineResult consensus = survey.Finish(offers);

        Scale[] scales = [.. survey.Scales.Select((scale, i) => new Scale(
            Census.Of(graph, scale.Partition, [.. scale.Runs.Select(run => run.Partition)], parallelism),
            scale.Fragments)
        {
            Resolution = scale.Resolution,
            Runs = scale.Runs.Count,
            Stability = scale.Stability,
            Score = choice.Scores[i],
            Rank = offers.IndexOf(scale.Resolution) is >= 0 and int place ? place + 1 : null,
            Accuracy = options.Truth is null ? null : PartitionDistances.Between(scale.Partition, options.Truth),
        })];
        Scale recommended = scales.Single(scale => scale.Rank == 1);
        return new ScanResult(consensus, scales)
        {
            Verdict = choice.Verdict,
            IsFallback = nearest is null && choice.Verdict != ScanVerdict.Clear,
            Findings = [.. Warnings(choice.Verdict, recommended, options.Clusters, isNearest: nearest is not null)],
            Phases = survey.Phases,
        };
    }

    private static void Explore(Survey survey, Graph graph, ScanOptions options)
    {
        if (options.Resolutions is not null)
        {
            survey.Measure([.. options.Resolutions.Distinct().Order()], options.Runs);
            return;
        }

        var ladder = new Ladder(survey, graph.EdgeCount, options.Runs);
        ladder.Climb();
        if (options.Clusters is int clusters)
        {
            ladder.Approach(clusters);
        }
    }

    private static IEnumerable<Finding> Warnings(ScanVerdict verdict, Scale recommended, int? clusters, bool isNearest)
    {
        string fallback = isNearest ? "" : Invariant($"; falling back to resolution {recommended.Resolution}");
        if (verdict == ScanVerdict.NoStructure)
        {
            string doubt = recommended is { Stability: > 0.8, Fragments.MainCommunities: > 1 }
                ? " (the runs do agree, and a very small or sparse graph can hold too little to prove its clusters)"
                : "";
            yield return Finding.Warning("no_structure", $"no structure found: at every resolution tried, "
                + $"the graph has no more structure than chance{doubt}{fallback}");
        }
        else if (verdict == ScanVerdict.NoClearScale)
        {
            yield return Finding.Warning("no_clear_scale", $"no scale stands out: the graph is not random, "
                + $"but the runs disagree on where to divide it{fallback}");
        }

        int found = recommended.Fragments.MainCommunities;
        if (clusters is int wanted && (wanted != found || !isNearest))
        {
            yield return Finding.Warning("clusters_not_met", Invariant($"could not meet {wanted:N0} clusters: ") + (isNearest
                ? Invariant($"the nearest stable scale has {found:N0}, not counting fragments")
                : "no scale is stable"));
        }
    }
}
