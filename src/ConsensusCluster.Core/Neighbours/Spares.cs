using System.Collections.Concurrent;

namespace ConsensusCluster.Core;

/// <summary>Scratch space that outlives one loop. It is made only when all that exists is in use.</summary>
internal sealed class Spares<T>(Func<T> make)
{
    private readonly ConcurrentQueue<T> idle = [];

    public void Use(Action<T> work) => Use(scratch =>
    {
        work(scratch);
        return true;
    });

    public TResult Use<TResult>(Func<T, TResult> work)
    {
        T scratch = idle.TryDequeue(out T? used) ? used : make();
        TResult result = work(scratch);
        idle.Enqueue(scratch);
        return result;
    }
}
