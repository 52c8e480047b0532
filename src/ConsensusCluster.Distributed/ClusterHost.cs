using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Runs searches and detection runs on an Akka cluster: a single node in this process, or that and its workers.</summary>
internal sealed class ClusterHost : ISearchHost, IDetectionHost, IDisposable
{
    /// <summary>The most ranges. Each costs an entity and a few messages a round.</summary>
    public const int MostShards = 4096;

    // Several ranges to a worker let a lost one's share be spread over the rest, and give a newcomer something to take.
    private const int ShardsPerWorker = 4;
    private const int SingleNodeShards = 2;

    private readonly NodeOptions options;
    private readonly int shards;
    private readonly Task<CoordinatorNode> starting;
    private int awaitedWorkers;

    /// <summary>Starts a single node in the background; one that listens starts at once, so that a bad address shows before the input is read.</summary>
    /// <param name="options">The coordinator's node.</param>
    /// <param name="workers">How many workers must have joined before work begins. Only a node that listens has any.</param>
    /// <param name="shards">How many vertex ranges, or 0 for a number that suits the workers.</param>
    public ClusterHost(NodeOptions options, int workers = 0, int shards = 0)
    {
        this.options = options;
        if (options.Listen is null)
        {
            this.shards = shards > 0 ? shards : SingleNodeShards;
            starting = Task.Factory.StartNew(StartSingleNode, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return;
        }

        awaitedWorkers = Math.Max(1, workers);
        this.shards = shards > 0 ? shards : (int)Math.Min(MostShards, (long)ShardsPerWorker * awaitedWorkers);
        starting = Task.FromResult(new CoordinatorNode(options, this.shards));
        options.Log(
            "listening",
            $"coordinator listening at {Address}, {(options.Certificates is null ? "without" : "with")} TLS",
            ("address", Address.ToString()), ("tls", options.Certificates is not null), ("shards", this.shards));
    }

    /// <summary>The address that workers join.</summary>
    public HostPort Address => starting.Result.Address;

    public void Run(MedianSearch search, Action<RoundReport> onRound, CancellationToken cancellation)
    {
        bool isSingle = options.Listen is null;
        var job = new SearchJob(search, shards, isSingle, (report, figures) =>
        {
            onRound(report with { Nodes = figures.Nodes, Work = figures.Work });
            if (!isSingle)
            {
                LogBarrier(report.Round, figures);
            }
        });
        Ready(cancellation).Run(job, cancellation);
    }

    public Partition[] Detect(Graph graph, IReadOnlyList<DetectionRun> runs, Action<int> onFinished, CancellationToken cancellation)
    {
        if (options.Listen is null)
        {
            return new LocalDetectionHost(options.Threads).Detect(graph, runs, onFinished, cancellation);
        }

        var job = new DetectionJob(graph, runs, onFinished);
        Ready(cancellation).Run(job, cancellation);
        return job.Partitions;
    }

    /// <summary>Sends any workers home. A single node is left to stop in the background, or with the process.</summary>
    public void Dispose()
    {
        if (options.Listen is null)
        {
            // After a pause, so that a process which is about to end spends nothing on it.
            Task.Delay(1000).ContinueWith(_ => starting.Result.Stop(), TaskScheduler.Default);
        }
        else
        {
            starting.Result.Stop();
        }
    }

    // A search of no vertices starts the shards and their entities, and takes the path of a round once.
    private CoordinatorNode StartSingleNode()
    {
        var node = new CoordinatorNode(options, shards);
        var nothing = new EdgeProblem(new WeightedVertices(new SignatureTable(0, [0]), [], []), new Objective(1, 2, 1), new AdjacencyRows(0, []));
        node.Run(new SearchJob(new MedianSearch(nothing, [], 0), shards, share: true, (_, _) => { }), CancellationToken.None);
        return node;
    }

    private CoordinatorNode Ready(CancellationToken cancellation)
    {
        Task.WaitAny([starting], cancellation);
        CoordinatorNode node = starting.GetAwaiter().GetResult();
        if (awaitedWorkers > 0)
        {
            node.AwaitWorkers(awaitedWorkers, cancellation);
            awaitedWorkers = 0;
        }

        return node;
    }

    private void LogBarrier(int round, BarrierFigures figures) => options.Log(
        "barrier",
        $"  slowest {figures.Slowest} in {figures.SlowestSeconds:0.000} s, sent {figures.BytesSent:N0} bytes, received {figures.BytesReceived:N0}, {figures.Retries} retries",
        ("round", round), ("slowest", figures.Slowest), ("slowest_seconds", Math.Round(figures.SlowestSeconds, 4)),
        ("bytes_sent", figures.BytesSent), ("bytes_received", figures.BytesReceived), ("retries", figures.Retries));
}
