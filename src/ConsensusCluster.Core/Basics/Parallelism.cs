namespace ConsensusCluster.Core;

/// <summary>
/// <see cref="Parallel.For(int, int, Action{int})"/> with a thread limit. It rethrows the exception that a serial loop
/// would have met first, so messages do not depend on timing. The caller's <see cref="EffortClock"/> gains the
/// work of all items, and the chain of the longest.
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
        int lanes = Math.Min(ThreadCount, count);
        var efforts = new Effort[Math.Max(0, lanes)];
        Effort before = EffortClock.Now;

        // Lanes draw items one at a time, since items differ widely in cost.
        void Lane(int lane)
        {
            int item = -1;
            try
            {
                Effort began = EffortClock.Now;
                TScratch scratch = makeScratch();
                while (!failure.Happened && (item = Interlocked.Increment(ref next)) < count)
                {
                    cancellation.ThrowIfCancellationRequested();
                    body(item, scratch);
                    Effort ended = EffortClock.Now;
                    (efforts[lane], began) = (efforts[lane].Beside(ended - began), ended);
                }
            }
            catch (Exception error)
            {
                failure.Record(item, error);
            }
        }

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

        // A loop of one item shares nothing out, and the clock has counted it already.
        if (count > 1)
        {
            Effort all = default;
            Array.ForEach(efforts, effort => all = all.Beside(effort));
            EffortClock.Now = before + all;
        }
    }

    /// <summary>Runs the body for consecutive slices [start, end) of at most <paramref name="slice"/> items.</summary>
    public void ForSlices(int count, int slice, Action<int, int> body) =>
        For(SliceCount(count, slice), item => body(item * slice, (int)Math.Min(count, (item + 1L) * slice)));

    /// <summary>The same, with scratch space that each thread makes once.</summary>
    public void ForSlices<T>(int count, int slice, Func<T> makeScratch, Action<int, int, T> body) =>
        For(SliceCount(count, slice), makeScratch, (item, scratch) =>
            body(item * slice, (int)Math.Min(count, (item + 1L) * slice), scratch));

    public static int SliceCount(int count, int slice) => (int)((count + (long)slice - 1) / slice);
}
