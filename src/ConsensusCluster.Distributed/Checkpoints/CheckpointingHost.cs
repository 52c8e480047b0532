using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Saves every round of another host's searches, and starts each where it was saved.</summary>
/// <param name="inner">Runs the rounds.</param>
/// <param name="folder">Where they are saved.</param>
/// <param name="options">The options that affect the result, in a fixed wording.</param>
internal sealed class CheckpointingHost(ISearchHost inner, CheckpointFolder folder, string options) : ISearchHost
{
    public void Run(MedianSearch search, Action<RoundReport> onRound, CancellationToken cancellation)
    {
        Action save = folder.Open(search, options);
        if (!search.IsFinished)
        {
            inner.Run(search, SaveAndReport, cancellation);
        }

        // In this order, every round in the log is one that a rerun skips.
        void SaveAndReport(RoundReport report)
        {
            save();
            onRound(report);
        }
    }
}
