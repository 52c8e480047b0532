using System.Collections.Concurrent;
using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>Makes a scan's runs on its host, and keeps them by resolution.</summary>
internal sealed class RunMaker(Graph graph, ScanOptions options, JobHost host, ScanLog log, Parallelism parallelism)
{
    private readonly SortedDictionary<double, List<NamedInput>> made = [];
    private int finished;

    /// <summary>All runs so far, by rising resolution.</summary>
    public (double Resolution, Partition[] Runs)[] Ladder =>
        [.. made.Keys.Select(resolution => (resolution, PartitionsAt(resolution)))];

    public IReadOnlyList<NamedInput> this[double resolution] => made[resolution];

    public Partition[] PartitionsAt(double resolution) => [.. made[resolution].Select(run => run.Partition)];

    /// <summary>Lets all but the first few runs at a resolution go.</summary>
    public void Trim(double resolution, int kept) => made[resolution] = [.. made[resolution].Take(kept)];

    /// <summary>Brings each resolution up to its number of runs, in one request, so that no core is idle.</summary>
    /// <param name="wanted">The resolutions, with how many runs each is to have.</param>
    /// <param name="use">
    /// Gets each resolution once it has them: in order, on the calling thread, while later runs are still being made.
    /// </param>
    public void Make(IReadOnlyList<(double Resolution, int Runs)> wanted, Action<double>? use = null)
    {
        NamedRun[] plan =
            [.. wanted.SelectMany(each => Plan(each.Resolution, each.Runs).Skip(RunsAt(each.Resolution).Count))];
        var found = new Partition?[plan.Length];
        using var arrivals = new BlockingCollection<(int Run, Partition Partition)>();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(parallelism.Cancellation);
        IDetectionHost detection = host.Detection(options.Threads);
        var detecting = new Task<Cost>(
            () => Detect(detection, plan, arrivals, stop.Token), TaskCreationOptions.LongRunning);
        bool overlaps = use is not null && wanted.Count > 1 && parallelism.ThreadCount > 1;
        if (overlaps)
        {
            detecting.Start(TaskScheduler.Default);
        }
        else
        {
            detecting.RunSynchronously(TaskScheduler.Default);
        }

        try
        {
            int next = 0;
            foreach ((double resolution, int count) in wanted)
            {
                for (List<NamedInput> own = made[resolution]; own.Count < count; next++)
                {
                    own.Add(new NamedInput(plan[next].Name, Await(next)));
                }

                use?.Invoke(resolution);
            }
        }
        catch
        {
            stop.Cancel();
            Task.WaitAny([detecting], CancellationToken.None);
            throw;
        }

        Cost cost = detecting.GetAwaiter().GetResult();
        EffortClock.Add(overlaps ? cost.Effort : default);
        log.Add(PipelinePhase.Detect, cost);

        Partition Await(int run)
        {
            while (found[run] is null && arrivals.TryTake(out (int Run, Partition Partition) arrival, Timeout.Infinite))
            {
                found[arrival.Run] = arrival.Partition;
            }

            // Only a failure ends the arrivals early.
            if (found[run] is null)
            {
                detecting.GetAwaiter().GetResult();
            }

            return found[run]!;
        }
    }

    private Cost Detect(
        IDetectionHost detection, NamedRun[] plan, BlockingCollection<(int, Partition)> arrivals,
        CancellationToken cancellation)
    {
        Cost began = Cost.Now;
        int planned = finished + plan.Length;
        try
        {
            if (plan.Length > 0)
            {
                log.Begin(PipelinePhase.Detect);
                detection.Detect(graph, [.. plan.Select(run => run.Run)], Arrive, cancellation);
            }

            return Cost.Now - began;
        }
        finally
        {
            arrivals.CompleteAdding();
        }

        void Arrive(int run, Partition partition)
        {
            log.Report(new RunFinished(plan[run].Name, ++finished, planned));
            arrivals.Add((run, partition), CancellationToken.None);
        }
    }

    // The very runs of --detect leiden:resolution=X, so that a user can repeat any scale.
    private IReadOnlyList<NamedRun> Plan(double resolution, int runs) =>
        DetectionPlan.Parse(
            [string.Create(CultureInfo.InvariantCulture, $"leiden:resolution={resolution}")], runs, options.Seed);

    private List<NamedInput> RunsAt(double resolution) =>
        made.TryGetValue(resolution, out List<NamedInput>? runs) ? runs : made[resolution] = [];
}
