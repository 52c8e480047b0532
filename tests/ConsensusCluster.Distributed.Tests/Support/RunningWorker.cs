namespace ConsensusCluster.Distributed.Tests;

/// <summary>A worker node on a thread of the test process, over real TCP on loopback.</summary>
internal sealed class RunningWorker : IDisposable
{
    private readonly CancellationTokenSource stop = new(TimeSpan.FromMinutes(5));

    public RunningWorker(HostPort coordinator, NodeOptions? options = null)
    {
        options ??= new NodeOptions();
        var node = new WorkerNode(coordinator, options with { Log = Log.Write + options.Log, Threads = 1 });
        Ended = Task.Factory.StartNew(
            () => node.Run(stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public EventRecorder Log { get; } = new();

    public Task Ended { get; }

    public void Dispose()
    {
        stop.Cancel();
        Task.WaitAny(Ended);
        stop.Dispose();
    }
}
