namespace ConsensusCluster.Core;

/// <summary>A way to make one partition of many.</summary>
public enum ConsensusMethod
{
    /// <summary>The median, after Hussain et al.</summary>
    Median,

    /// <summary>Best one element moves, of Filkov and Skiena (2004).</summary>
    Boem,

    /// <summary>Repeated detection on the graph of joined pairs, of Lancichinetti and Fortunato (2012).</summary>
    LancichinettiFortunato,

    /// <summary>The most representative input, after Kirkley and Newman (2022).</summary>
    KirkleyNewman,

    /// <summary>The input with the least total distance to the others.</summary>
    BestInput,
}

/// <summary>What <see cref="ConsensusPipeline.Run"/> does. The defaults are those of <c>consensus run</c>.</summary>
public sealed record PipelineOptions
{
    /// <summary>How to search, and with how many threads every step runs.</summary>
    public ConsensusOptions Search { get; init; } = new();

    /// <summary>
    /// The runs to make from the graph, as <see cref="DetectionPlan.Parse"/> plans them. Null makes 16 Leiden runs if
    /// no partitions are given, and otherwise none.
    /// </summary>
    public IReadOnlyList<NamedRun>? Runs { get; init; }

    /// <summary>Fixes the default runs, and those of <see cref="ConsensusMethod.LancichinettiFortunato"/>.</summary>
    public long Seed { get; init; } = DetectionPlan.DefaultSeed;

    /// <summary>The median, or a baseline to compare it with.</summary>
    public ConsensusMethod Method { get; init; }

    /// <summary>Whether to find a consensus for each group of similar inputs, if they fall into groups.</summary>
    public bool GroupAutomatically { get; init; }

    /// <summary>Groups the inputs at this distance, from 0 to 1, instead.</summary>
    public double? GroupThreshold { get; init; }

    /// <summary>
    /// Whether each community that the graph does not hold together, and that most inputs lack, joins a larger one.
    /// </summary>
    public bool AbsorbFragments { get; init; }

    /// <summary>Communities smaller than this join the neighbouring one that suits them best.</summary>
    public int? MinSize { get; init; }

    /// <summary>Whether to compute the exact lower bound even where that is slow.</summary>
    public bool Bound { get; init; }

    /// <summary>Whether to compare the consensus of disjoint halves of the inputs, at growing sizes.</summary>
    public bool Halves { get; init; }

    /// <summary>A known partition to measure accuracy against. It never influences the result.</summary>
    public Partition? Truth { get; init; }

    internal IReadOnlyList<NamedRun> PlannedRuns(int givenPartitions) =>
        Runs ?? DetectionPlan.Parse(givenPartitions > 0 ? [] : [DetectionPlan.DefaultSpec], seed: Seed);

    internal void Check()
    {
        Search.Check();
        Refusal.ThrowIfBelow(1, MinSize, "min-size");
        if (!Enum.IsDefined(Method))
        {
            throw Refusal.Of($"there is no method {Method}");
        }

        if (GroupThreshold is not (null or (>= 0 and <= 1)))
        {
            throw Refusal.Of($"{Setting.Option("group")} takes a distance from 0 to 1, not {GroupThreshold}");
        }

        Setting method = Setting.Option("method", MethodNames.Of(Method));
        if (Method != ConsensusMethod.Median && Search is { Refine: true } or { Agreement: not 0.5m })
        {
            throw Refusal.Of(
                $"{Setting.Option("refine")} and {Setting.Option("agreement")} apply to the median, not to {method}");
        }

        if (Method is not (ConsensusMethod.Median or ConsensusMethod.LancichinettiFortunato)
            && Search.MaxRounds is not null)
        {
            throw Refusal.Of($"{Setting.Option("max-rounds")} applies to the median and to lf, not to {method}");
        }
    }
}
