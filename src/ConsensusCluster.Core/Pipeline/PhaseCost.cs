using System.Diagnostics;

namespace ConsensusCluster.Core;

/// <summary>What a step took: on the clock, and in processor time.</summary>
internal readonly record struct Cost(TimeSpan Elapsed, Effort Effort)
{
    /// <summary>A reading of both clocks. A step's cost is the difference of two on one thread.</summary>
    public static Cost Now => new(Stopwatch.GetElapsedTime(0), EffortClock.Now);

    public static Cost operator +(Cost a, Cost b) => new(a.Elapsed + b.Elapsed, a.Effort + b.Effort);

    public static Cost operator -(Cost a, Cost b) => new(a.Elapsed - b.Elapsed, a.Effort - b.Effort);
}

/// <summary>What a phase, or a part of one, took.</summary>
internal sealed record PhaseCost(PipelinePhase Phase, Cost Cost);
