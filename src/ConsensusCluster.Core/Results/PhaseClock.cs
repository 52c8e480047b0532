namespace ConsensusCluster.Core;

/// <summary>What each phase of a job took, under the names of the summary. A phase may come in parts.</summary>
internal sealed class PhaseClock
{
    private readonly OrderedDictionary<string, Cost> costs = [];

    /// <summary>The processor time of validating moves, which is part of the searches and serial.</summary>
    public TimeSpan? Validation { get; set; }

    public IEnumerable<(string Phase, double Seconds)> Seconds =>
        costs.Select(phase => (phase.Key, Rounded(phase.Value.Elapsed)));

    public T Time<T>(string phase, Func<T> step)
    {
        Cost began = Cost.Now;
        T result = step();
        Add(phase, Cost.Now - began);
        return result;
    }

    public void Time(string phase, Action step)
    {
        Cost began = Cost.Now;
        step();
        Add(phase, Cost.Now - began);
    }

    public void Add(IEnumerable<PhaseCost> phases)
    {
        foreach ((PipelinePhase phase, Cost cost) in phases)
        {
            Add(NameOf(phase), cost);
        }
    }

    public FieldList Fields()
    {
        FieldList seconds = Each(cost => cost.Elapsed);
        seconds.AddIfKnown("validate", Validation is TimeSpan time ? Rounded(time) : null);
        return
        [
            ("seconds", seconds),
            ("work", Each(cost => cost.Effort.Work)),
            ("serial", Each(cost => cost.Effort.Serial)),
            ("chain", Each(cost => cost.Effort.Chain)),
        ];
    }

    private static double Rounded(TimeSpan time) => Math.Round(time.TotalSeconds, 4);

    private static string NameOf(PipelinePhase phase) => phase switch
    {
        PipelinePhase.Detect => "detect",
        PipelinePhase.Load => "load",
        PipelinePhase.Solve => "solve",
        _ => "assess",
    };

    private void Add(string phase, Cost cost) => costs[phase] = costs.GetValueOrDefault(phase) + cost;

    private FieldList Each(Func<Cost, TimeSpan> figure) =>
        [.. costs.Select(phase => (phase.Key, Rounded(figure(phase.Value))))];
}
