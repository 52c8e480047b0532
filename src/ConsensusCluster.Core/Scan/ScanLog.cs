namespace ConsensusCluster.Core;

/// <summary>Passes a scan's events on one at a time, from whichever thread, and adds up its costs.</summary>
internal sealed class ScanLog(IProgress<PipelineEvent>? progress, CancellationToken cancellation)
    : IProgress<PipelineEvent>
{
    private readonly Lock reporting = new();
    private readonly SortedDictionary<PipelinePhase, Cost> costs = [];

    public IReadOnlyList<PhaseCost> Costs => [.. costs.Select(step => new PhaseCost(step.Key, step.Value))];

    public TimeSpan ValidationTime { get; set; }

    public void Report(PipelineEvent value)
    {
        lock (reporting)
        {
            progress?.Report(value);
        }
    }

    public void Report(Measurement scale) =>
        Report(new ScaleMeasured(scale.Resolution, scale.Runs, scale.Partition.CommunityCount, scale.Stability));

    public void Begin(PipelinePhase phase)
    {
        cancellation.ThrowIfCancellationRequested();
        Report(new PhaseStarted(phase));
    }

    public void Add(PipelinePhase phase, Cost cost) => costs[phase] = costs.GetValueOrDefault(phase) + cost;

    /// <summary>Books a step under a phase, without telling of it.</summary>
    public T Time<T>(PipelinePhase phase, Func<T> step)
    {
        cancellation.ThrowIfCancellationRequested();
        Cost began = Cost.Now;
        T result = step();
        Add(phase, Cost.Now - began);
        return result;
    }
}
