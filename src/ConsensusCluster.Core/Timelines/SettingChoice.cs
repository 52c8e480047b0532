namespace ConsensusCluster.Core;

/// <summary>
/// Settles the memory and the resolution of a series, in turns, by how well each foretells <see cref="HeldOutEdges"/>.
/// Among those that do as well as the best, it takes the plainest: the resolution nearest to 1, and no memory at all,
/// or else the most, under which clusters change least.
/// </summary>
internal sealed class SettingChoice
{
    // Enough to show the clusters of thin slices, and too little to hide those that change fast.
    private const double FirstMemory = 0.2;

    // Resolutions are half octaves from 1, so these are 1/256 and 4,096.
    private const int Octave = 2, CoarsestStep = -16, FinestStep = 24;

    // Chance alone saves a few nats at the best of some dozens of settings, and more where one graph keeps recurring.
    private const double LeastSaving = 10, LeastSavingOfAnEdge = 0.005;

    // Never 1: at a sudden change, a slice's own edges must tip the balance.
    private static readonly double[] Memories = [0, 0.1, FirstMemory, 0.4, 0.6, 0.8, 0.9];

    private readonly HeldOutEdges edges;
    private readonly double[] memories;
    private readonly double? givenResolution;

    private SettingChoice(HeldOutEdges edges, double? memory, double? resolution) =>
        (this.edges, memories, givenResolution) = (edges, memory is double given ? [given] : Memories, resolution);

    /// <summary>The settings, and a warning if the data gave no ground for them.</summary>
    public static (double Memory, double Resolution, Finding? Doubt) For(TrackOptions options, HeldOutEdges edges)
    {
        double? memory = options.Memory;
        if (memory is not null && options.Resolution is not null)
        {
            return (memory.Value, options.Resolution.Value, null);
        }

        Forecast chosen = new SettingChoice(edges, memory, options.Resolution).Choose();
        if (chosen is { Saving: >= LeastSaving, SavingOfAnEdge: >= LeastSavingOfAnEdge })
        {
            return (chosen.Memory, chosen.Resolution, null);
        }

        const string Cause = "no structure found: the clusters foretell hidden edges no better than chance";
        Phrase remedy = $"if the slices have few edges, a wider {Setting.Option("slice")} may show some";
        return (memory ?? 0, options.Resolution ?? 1, Finding.Warning("no_structure", $"{Cause}; {remedy}"));
    }

    private static Forecast Best(IEnumerable<Forecast> forecasts) => forecasts.MaxBy(forecast => forecast.Saving)!;

    private static Forecast[] AsGoodAsBest(Forecast[] forecasts)
    {
        Forecast best = Best(forecasts);
        return Array.FindAll(forecasts, forecast => forecast.IsAsGoodAs(best));
    }

    private static double ResolutionAt(int step) =>
        Ladder.Round(Math.ScaleB(step % Octave == 0 ? 1 : Math.Sqrt(2), step >> 1));

    private Forecast Choose()
    {
        Forecast[] good = AsGoodAsBest(EachMemory(givenResolution ?? ChooseResolution()));
        return good[0].Memory == 0 ? good[0] : good[^1];
    }

    private double ChooseResolution()
    {
        (int rough, _) = Climb(memories.Length == 1 ? memories[0] : FirstMemory, 0, Octave);
        double memory = Best(EachMemory(ResolutionAt(rough))).Memory;
        return AsGoodAsBest(Climb(memory, rough, 1).Tried)
            .Select(forecast => forecast.Resolution)
            .MinBy(resolution => Math.Max(resolution, 1 / resolution));
    }

    private Forecast[] EachMemory(double resolution) =>
        Array.ConvertAll(memories, memory => edges.Measure(memory, resolution)[0]);

    // Tries two strides to each side, and goes on while an end does best. Of equals, the nearest to 1 counts as best.
    private (int Best, Forecast[] Tried) Climb(double memory, int centre, int stride)
    {
        for (List<int> steps = [.. Enumerable.Range(-2, 5).Select(offset => centre + (offset * stride))]; ;)
        {
            Forecast[] tried = edges.Measure(memory, [.. steps.Select(ResolutionAt)]);
            int best = steps.Zip(tried).MaxBy(step => (step.Second.Saving, -Math.Abs(step.First))).First;
            if (best == steps[0] && best > CoarsestStep)
            {
                steps.Insert(0, best - stride);
            }
            else if (best == steps[^1] && best < FinestStep)
            {
                steps.Add(best + stride);
            }
            else
            {
                return (best, tried);
            }
        }
    }
}
