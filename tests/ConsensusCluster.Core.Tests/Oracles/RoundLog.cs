namespace ConsensusCluster.Core.Tests;

/// <summary>Collects rounds on the searching thread, unlike <see cref="Progress{T}"/>.</summary>
internal sealed class RoundLog(Action? afterEach = null) : IProgress<RoundReport>
{
    public List<RoundReport> Rounds { get; } = [];

    public void Report(RoundReport value)
    {
        Rounds.Add(value);
        afterEach?.Invoke();
    }
}
