using System.Diagnostics;

namespace ConsensusCluster.Core;

/// <summary>How long each phase of a job took, under the names of the summary. A phase may come in parts.</summary>
internal sealed class PhaseClock
{
    private readonly OrderedDictionary<string, TimeSpan> elapsed = [];

    public IEnumerable<(string Phase, double Seconds)> Seconds =>
        elapsed.Select(phase => (phase.Key, Math.Round(phase.Value.TotalSeconds, 4)));

    public T Time<T>(string phase, Func<T> step)
    {
        long began = Stopwatch.GetTimestamp();
        T result = step();
        Add(phase, Stopwatch.GetElapsedTime(began));
        return result;
    }

    public void Time(string phase, Action step) => Time(phase, () =>
    {
        step();
        return phase;
    });

    public void Add(string phase, TimeSpan time) => elapsed[phase] = elapsed.GetValueOrDefault(phase) + time;

    public void Add(IEnumerable<(PipelinePhase Phase, TimeSpan Elapsed)> phases)
    {
        foreach ((PipelinePhase phase, TimeSpan time) in phases)
        {
            Add(NameOf(phase), time);
        }
    }

    public FieldList Fields() => [("seconds", Seconds.Select(phase => (phase.Phase, (object)phase.Seconds)))];

    private static string NameOf(PipelinePhase phase) => phase switch
    {
        PipelinePhase.Detect => "detect",
        PipelinePhase.Load => "load",
        PipelinePhase.Solve => "solve",
        _ => "assess",
    };
}
