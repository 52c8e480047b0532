using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Runs jobs on an Akka.NET cluster: a single node in this process or, with <see cref="NodeOptions.Listen"/>, a
/// coordinator whose <see cref="WorkerNode"/>s do the work. Give it to <see cref="ConsensusPipeline.Run"/>, one job
/// at a time.
/// </summary>
public sealed class ClusterHost : JobHost, IDisposable
{
    /// <summary>The most ranges. Each costs an entity and a few messages a round.</summary>
    public const int MostShards = 4096;

    // Several ranges to a worker let a lost one's share be spread over the rest, and give a newcomer something to take.
    private const int ShardsPerWorker = 4;
    private const int SingleNodeShards = 2;

    // Every range fetches from every holder of edges, so holders are few. With two, a node sorts half at a time.
    private const int HoldersPerWorker = 2;

    private readonly NodeOptions options;
    private readonly int shards;
    private readonly int holders;
    private readonly Task<CoordinatorNode> starting;
    private readonly JobHost local = InProcess();
    private readonly ClusterSearches searches;
    private readonly Lock waiting = new();
    private ClusterDetection? detection;
    private int awaitedWorkers;
    private int? plannedInputs;
    private long testedValues;
    private (long Graph, bool MakesRuns) judged;

    /// <summary>Starts the node. A single node with the default settings starts in the background.</summary>
    /// <param name="options">The coordinator's node; null for a single node with the defaults.</param>
    /// <param name="workers">How many workers must join a node that listens before work begins; 0 means one.</param>
    /// <param name="shards">How many vertex ranges, or 0 for a number that suits the workers.</param>
    /// <exception cref="ClusterSetupException">The address or the settings cannot be used.</exception>
    public ClusterHost(NodeOptions? options = null, int workers = 0, int shards = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(workers);
        ArgumentOutOfRangeException.ThrowIfNegative(shards);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(shards, MostShards);
        this.options = options ??= new NodeOptions();
        if (IsSingle)
        {
            this.shards = shards > 0 ? shards : SingleNodeShards;
            searches = new ClusterSearches(Run, options, this.shards, holders: 0);

            // A job may never use the node, and would then not learn that Akka rejects the user's settings.
            starting = options.Settings.Source is not null
                ? Task.FromResult(StartSingleNode())
                : Task.Factory.StartNew(
                    StartSingleNode, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return;
        }

        awaitedWorkers = Math.Max(1, workers);
        this.shards = shards > 0 ? shards : (int)Math.Min(MostShards, (long)ShardsPerWorker * awaitedWorkers);
        holders = (int)Math.Min(this.shards, (long)HoldersPerWorker * awaitedWorkers);
        searches = new ClusterSearches(Run, options, this.shards, holders);
        starting = Task.FromResult(new CoordinatorNode(options, this.shards));
        options.Log(
            "listening",
            $"coordinator listening at {Address}, {(options.Certificates is null ? "without" : "with")} TLS",
            ("address", Address.ToString()), ("tls", options.Certificates is not null), ("shards", this.shards));
    }

    /// <summary>The address that workers join, with the port that the system chose if 0 was asked for.</summary>
    /// <exception cref="InvalidOperationException">This is a single node.</exception>
    public HostPort Address => IsSingle
        ? throw new InvalidOperationException("A single node has no address.")
        : starting.Result.Address;

    internal override bool HasWorkers => !IsSingle;

    private bool IsSingle => options.Listen is null;

    // One worker has nobody to pass stripes to.
    private int Stripes => holders > HoldersPerWorker ? holders : 0;

    /// <summary>
    /// Makes nodes start sooner and idle more cheaply, by switches that hold for the whole process: no code is
    /// generated, pool threads do not spin, and DotNetty's buffer pools are small and not watched for leaks. Call it
    /// first thing, if the program is yours and does not need System.Reflection.Emit. Nothing in this library calls it.
    /// </summary>
    public static void TuneProcess()
    {
        Workarounds.DisableDynamicCode();
        Workarounds.DisablePoolSpinning();
        Workarounds.ShrinkNetworkBuffers();
        Workarounds.DisableLeakDetection();
    }

    internal override void Begin(JobOutline job) => (plannedInputs, testedValues) = (job.InputCount, job.TestedValues);

    internal override NeighbourGraph Neighbours(
        PointSet points, NeighbourOptions options, Action<int>? progress, CancellationToken cancellation)
    {
        if (IsSingle)
        {
            return base.Neighbours(points, options, progress, cancellation);
        }

        NeighbourSearch.Check(points.Count, points.Dimensions, options);
        WorkerNeeds needs = WorkerNeeds.ForPoints(points, options, plannedInputs ?? 0, holders);
        Ready(cancellation).Require(needs with { TestedValues = testedValues }, cancellation);
        var search = new ClusterNeighbours(Run, shards, Stripes, this.options.Log);
        return NeighbourGraph.Of(search.Find(points, options, progress, cancellation), options.Threads, cancellation);
    }

    internal override IDetectionHost Detection(int threads) => IsSingle
        ? local.Detection(threads)
        : detection ??= new ClusterDetection(
            (graph, runs, stop) => ReadyFor(graph, plannedInputs ?? runs, makesRuns: true, stop), Stripes);

    internal override void EndRuns() => local.EndRuns();

    internal override Partition[] Join(
        Landscape landscape, IReadOnlyList<Partition> runs, int[][] islands, Parallelism parallelism)
    {
        if (IsSingle)
        {
            return base.Join(landscape, runs, islands, parallelism);
        }

        CoordinatorNode node = ReadyFor(landscape.Graph, runs.Count, makesRuns: true, parallelism.Cancellation);
        var points = Broadcast.Of(landscape, islands, Stripes);
        points.Deal(node.Run, parallelism.Cancellation);
        var job = new JoiningJob(Broadcast.Of(landscape.Graph, holders: 0), points, runs);
        node.Detect(job, parallelism.Cancellation);
        int nodes = job.Figures!.Nodes;
        options.Log(
            "valleys",
            $"tested the boundaries of {Words.Count(runs.Count, "run")} on {Words.Count(nodes, "worker")}",
            ("runs", runs.Count), ("nodes", nodes));
        return job.Joined;
    }

    internal override ISearchHost Searches(int threads, string job) => searches;

    internal override IEdgeStore Hold(EdgeSource source, int inputCount, Parallelism parallelism)
    {
        if (IsSingle)
        {
            return base.Hold(source, inputCount, parallelism);
        }

        ReadyFor(source, inputCount, makesRuns: false, parallelism.Cancellation);
        return searches.Hold(source, parallelism);
    }

    /// <summary>Sends any workers home. A single node is left to stop in the background, or with the process.</summary>
    public void Dispose()
    {
        if (IsSingle)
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
        var nothing = new EdgeProblem(
            new WeightedVertices(new SignatureTable(0, [0]), [], []), new Objective(1, 2, 1), new AdjacencyRows(0, []));
        node.Run(
            new SearchJob(new MedianSearch(nothing, [], 0), shards, share: true, (_, _) => { }),
            CancellationToken.None);
        return node;
    }

    private void Run(IJob job, CancellationToken cancellation) => Ready(cancellation).Run(job, cancellation);

    // Workers are judged once for a graph, before their first step on it. A later refusal would waste their runs.
    private CoordinatorNode ReadyFor(EdgeSource graph, int inputCount, bool makesRuns, CancellationToken cancellation)
    {
        CoordinatorNode node = Ready(cancellation);
        lock (waiting)
        {
            if (judged.Graph != Names.Of(graph) || (makesRuns && !judged.MakesRuns))
            {
                var sizes = new MemoryEstimate(graph.Order, graph.ExpectedEdges, inputCount)
                {
                    IsWeighted = graph.Loaded?.IsWeighted ?? false,
                };
                node.Require(
                    new WorkerNeeds(sizes, holders) { MakesRuns = makesRuns, TestedValues = testedValues },
                    cancellation);
                judged = (Names.Of(graph), makesRuns);
            }
        }

        return node;
    }

    private CoordinatorNode Ready(CancellationToken cancellation)
    {
        Task.WaitAny([starting], cancellation);
        CoordinatorNode node = starting.GetAwaiter().GetResult();
        lock (waiting)
        {
            if (awaitedWorkers > 0)
            {
                node.AwaitWorkers(awaitedWorkers, cancellation);
                awaitedWorkers = 0;
            }
        }

        return node;
    }
}
