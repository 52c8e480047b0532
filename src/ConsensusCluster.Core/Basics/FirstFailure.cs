using System.Runtime.ExceptionServices;

namespace ConsensusCluster.Core;

/// <summary>Of the exceptions that threads meet, keeps the one at the earliest position in their work.</summary>
internal sealed class FirstFailure
{
    private readonly Lock gate = new();
    private volatile ExceptionDispatchInfo? first;
    private long firstPosition = long.MaxValue;

    public bool Happened => first is not null;

    public void Record(long position, Exception error)
    {
        lock (gate)
        {
            if (position < firstPosition)
            {
                (firstPosition, first) = (position, ExceptionDispatchInfo.Capture(error));
            }
        }
    }

    public void Throw() => first?.Throw();
}
