using System.Runtime.ExceptionServices;

namespace ConsensusCluster.Formats;

/// <summary>Parallel loops that report the failure a serial loop would have met first, so messages do not depend on timing.</summary>
internal static class OrderedWork
{
    public static int ThreadCount(int threads) => threads > 0 ? threads : Environment.ProcessorCount;

    public static void For(int count, int threads, Action<int> body) => For<object?>(count, threads, () => null, (item, _) => body(item));

    /// <summary>Runs the body for each item, with scratch space that each thread makes once.</summary>
    public static void For<TScratch>(int count, int threads, Func<TScratch> makeScratch, Action<int, TScratch> body)
    {
        int next = -1;
        var failure = new FirstFailure();
        Lanes(Math.Min(ThreadCount(threads), count), _ =>
        {
            TScratch scratch = makeScratch();
            for (int item; !failure.Happened && (item = Interlocked.Increment(ref next)) < count;)
            {
                try
                {
                    body(item, scratch);
                }
                catch (Exception error)
                {
                    failure.Record(item, error);
                }
            }
        });
        failure.Throw();
    }

    public static void Lanes(int count, Action<int> lane)
    {
        if (count == 1)
        {
            lane(0);
        }
        else if (count > 1)
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = count, TaskScheduler = TaskScheduler.Default }, lane);
        }
    }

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
}
