namespace ConsensusCluster.Core;

/// <summary>
/// <see cref="Parallel.For(int, int, Action{int})"/> with a thread limit. It rethrows the exception that a serial loop
/// would have met first, so messages do not depend on timing.
/// </summary>
/// <param name="Threads">The most threads to use; 0 means one for each core.</param>
/// <param name="Cancellation">Checked between items.</param>
internal readonly record struct Parallelism(int Threads, CancellationToken Cancellation = default)
{
    public int ThreadCount => Threads > 0 ? Threads : Environment.ProcessorCount;

    public void For(int count, Action<int> body) => For<object?>(count, () => null, (item, _) => body(item));

    /// <summary>Runs the body for each item, with scratch space that each thread makes once.</summary>
    public void For<TScratch>(int count, Func<TScratch> makeScratch, Action<int, TScratch> body)
    {
        int next = -1;
        CancellationToken cancellation = Cancellation;
        var failure = new FirstFailure();

        // Lanes draw items one at a time, since items differ widely in cost.
        void Lane(int lane)
        {
            int item = -1;
            try
            {
                TScratch scratch = makeScratch();
                while (!failure.Happened && (item = Interlocked.Increment(ref next)) < count)
                {
                    cancellation.ThrowIfCancellationRequested();
                    body(item, scratch);
                }
            }
            catch (Exception error)
            {
                failure.Record(item, error);
            }
        }

        int lanes = Math.Min(ThreadCount, count);
        if (lanes == 1)
        {
            Lane(0);
        }
        else if (lanes > 1)
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = lanes, TaskScheduler = TaskScheduler.Default };
            Parallel.For(0, lanes, options, Lane);
        }

        failure.Throw();
    }

    /// <summary>Runs the body for consecutive slices [start, end) of at most <paramref name="slice"/> items.</summary>
    public void ForSlices(int count, int slice, Action<int, int> body) =>
        For(SliceCount(count, slice), item => body(item * slice, (int)Math.Min(count, (item + 1L) * slice)));

    public static int SliceCount(int count, int slice) => (int)((count + (long)slice - 1) / slice);
}
