using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>The coordinator's running node: the founder of a cluster, with the actors that run a job on it.</summary>
internal sealed class CoordinatorNode
{
    private static readonly TimeSpan Brief = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ReminderInterval = TimeSpan.FromSeconds(10);

    private readonly Lock entities = new();
    private readonly ActorSystem system;
    private readonly NodeOptions options;
    private readonly IActorRef region;
    private readonly IActorRef rangeCoordinator;
    private readonly IActorRef runCoordinator;
    private readonly IActorRef? memberManager;

    public CoordinatorNode(NodeOptions options, int shards)
    {
        this.options = options;
        system = options.Listen is null
            ? Node.StartSingle(options)
            : Node.StartListening(options, Node.CoordinatorRole, ReportStranger);
        var cluster = Cluster.Get(system);
        cluster.Join(cluster.SelfAddress);
        region = Node.StartRegion(system, options, shards, coordinatorWorks: options.Listen is null);
        Props recipe = ActorRecipe.Of(() => new Coordinator(region, options));
        (rangeCoordinator, runCoordinator) = (system.ActorOf(recipe, "coordinator"), system.ActorOf(recipe, "runs"));
        if (options.Listen is not null)
        {
            Workarounds.SurviveFailedHandshakes(system);
            memberManager = system.ActorOf(
                ActorRecipe.Of(() => new MemberManager([rangeCoordinator, runCoordinator], options, shards)),
                MemberManager.Name);
        }
    }

    public HostPort Address => HostPort.Of(Cluster.Get(system).SelfAddress);

    /// <summary>Gives a job to the entities when they are free, and waits for its end.</summary>
    public void Run(IJob job, CancellationToken cancellation)
    {
        lock (entities)
        {
            Run(rangeCoordinator, job, cancellation);
        }
    }

    /// <summary>Works on whole runs. They have an actor of their own, so a search can go on beside them.</summary>
    public void Detect(IJob job, CancellationToken cancellation) => Run(runCoordinator, job, cancellation);

    /// <summary>Refuses the work if a worker is too small for it, and keeps out any such newcomer.</summary>
    public void Require(WorkerNeeds needs, CancellationToken cancellation)
    {
        string[] objections = memberManager.Ask<string[]>(needs, cancellation).GetAwaiter().GetResult();
        if (objections.Length > 0)
        {
            throw new ClusterSetupException(objections[0]);
        }
    }

    /// <summary>Returns when that many workers are ready for shards.</summary>
    public void AwaitWorkers(int count, CancellationToken cancellation)
    {
        TimeSpan limit = options.Settings.WorkerWait;
        var clock = Stopwatch.StartNew();
        (int Count, TimeSpan At) reported = (-1, TimeSpan.Zero);
        for (string[] ready = []; (ready = ReadyWorkers(ready, cancellation)).Length < count;
            cancellation.WaitHandle.WaitOne(50))
        {
            string have = ready.Length == 0 ? "none has joined" : $"{ready.Length} joined ({string.Join(", ", ready)})";
            if (clock.Elapsed > limit)
            {
                string security = options.Certificates is null ? "" : " --tls DIR";
                throw new ClusterException(
                    $"waited {limit.TotalSeconds:0.#} s for {count} worker(s), and {have}; "
                        + $"start each with `consensus worker --join {Address}{security}`, "
                        + "or raise consensus.worker-wait");
            }

            if (ready.Length != reported.Count || clock.Elapsed - reported.At > ReminderInterval)
            {
                reported = (ready.Length, clock.Elapsed);
                int left = (int)Math.Ceiling((limit - clock.Elapsed).TotalSeconds);
                options.Log(
                    "waiting", $"waiting up to {left} s for {count} worker(s) at {Address}: {have}",
                    ("joined", ready.Length), ("workers", count), ("seconds_left", left));
            }
        }
    }

    /// <summary>
    /// Sends the workers home and stops. Nobody leaves the cluster in form, since it ends with this node.
    /// </summary>
    public void Stop()
    {
        if (memberManager is null)
        {
            Workarounds.Abort(system);
            return;
        }

        // A worker that misses this notices the silence.
        Task.WaitAny([DismissWorkersAsync()], Brief);
        Workarounds.Abort(system);
        system.WhenTerminated.Wait(Brief);
    }

    private static void Run(IActorRef coordinator, IJob job, CancellationToken cancellation)
    {
        var begin = new Coordinator.Begin(job, new TaskCompletionSource());
        coordinator.Tell(begin);

        // The actor ends the job, so that none of its callbacks can still be running when this returns.
        using (cancellation.Register(() => coordinator.Tell(new Coordinator.Abandon(job))))
        {
            try
            {
                begin.Done.Task.GetAwaiter().GetResult();
                EffortClock.Add(begin.Effort);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                throw new OperationCanceledException(cancellation);
            }
        }
    }

    private async Task DismissWorkersAsync()
    {
        IActorRef[] workers =
            await memberManager.Ask<IActorRef[]>(new MemberManager.Close(), Brief).ConfigureAwait(false);
        await Task.WhenAll(workers.Select(worker => worker.Ask(new JobEnded(), Brief))).ConfigureAwait(false);
    }

    private string[] ReadyWorkers(string[] known, CancellationToken cancellation)
    {
        // Asking costs far more than counting, and the wait can be long.
        cancellation.ThrowIfCancellationRequested();
        if (Cluster.Get(system).State.Members.Count == known.Length + 1)
        {
            return known;
        }

        try
        {
            CurrentRegions regions = region.Ask<CurrentRegions>(GetCurrentRegions.Instance, 3 * Brief, cancellation)
                .GetAwaiter().GetResult();
            return [.. regions.Regions.Select(Node.NameOf).Where(name => name != Address.ToString())
                .Order(StringComparer.Ordinal)];
        }
        catch (AskTimeoutException)
        {
            return [];
        }
    }

    private void ReportStranger(string peer)
    {
        const string Reason = "its certificate is not from this cluster's authority, or has expired";
        options.Log("refused", $"turned away {peer}: {Reason}", ("node", peer), ("reason", Reason));
    }
}
