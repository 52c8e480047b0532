using System.Net.Sockets;
using Akka.Actor;
using Akka.Cluster;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Works for a <see cref="ClusterHost"/> that listens, one job after another. It may start before the coordinator.
/// </summary>
/// <param name="coordinator">The coordinator's address, under any name that reaches it.</param>
/// <param name="options">This node; null for the defaults, which serve on loopback.</param>
public sealed class WorkerNode(HostPort coordinator, NodeOptions? options = null)
{
    private static readonly TimeSpan LeaveTimeout = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly NodeOptions options = options ?? new NodeOptions();
    private readonly long id = Random.Shared.NextInt64();

    /// <summary>Returns when <paramref name="stop"/> is cancelled, after handing this node's ranges back.</summary>
    /// <exception cref="ClusterException">The coordinator and this node do not accept each other.</exception>
    public void Run(CancellationToken stop)
    {
        HostPort? alias = null;
        while (Locate(alias ?? coordinator, stop) is { } located)
        {
            object? ending = Serve(alias ?? coordinator, alias is not null, located, stop);
            alias = null;
            switch (ending)
            {
                case Refused refused:
                    throw new ClusterException($"cannot join the coordinator at {coordinator}: {refused.Reason}");
                case KnownAs name:
                    alias = new HostPort(name.Host, name.Port);
                    options.Log(
                        "redirected", $"the coordinator at {coordinator} goes by {alias}",
                        ("coordinator", alias.ToString()));
                    break;
                case ClusterJoiner.CutOff cutOff:
                    options.Log("cut_off", $"{cutOff.Reason}; starting afresh", ("reason", cutOff.Reason));
                    break;
                case JobEnded:
                    options.Log("job_ended", "the job has ended");

                    // The wait for the next job can be long, so give the memory back.
                    GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                    break;
            }
        }

        options.Log("stopped", "the worker has stopped");
    }

    // Fills in this node's own address, waiting until the coordinator's name is known: in a container network it comes
    // with the container.
    private NodeOptions? Locate(HostPort target, CancellationToken stop)
    {
        for (int tries = 0; !stop.IsCancellationRequested; tries++)
        {
            try
            {
                return options switch
                {
                    { Listen: null } => options with { Listen = new HostPort(target.FacingHost(), 0) },
                    { Listen.IsWildcard: true, Advertise: null } =>
                        options with { Advertise = new HostPort(target.FacingHost(), 0) },
                    _ => options,
                };
            }
            catch (SocketException error)
            {
                if (tries % 30 == 0)
                {
                    options.Log(
                        "waiting", $"waiting for a way to {target}: {error.Message}",
                        ("coordinator", target.ToString()));
                }

                stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(1));
            }
        }

        return null;
    }

    // An Akka node can join only once, so each job, and each return after being cut off, gets a new actor system.
    private object? Serve(HostPort target, bool expected, NodeOptions located, CancellationToken stop)
    {
        var ending = new TaskCompletionSource<object>(TaskCreationOptions.RunContinuationsAsynchronously);
        ActorSystem system = Node.StartListening(located, Node.WorkerRole, peer =>
        {
            // Only a connection that this node made counts, or a stranger could stop the worker by dialling it.
            if (peer.EndsWith($"@{target}", StringComparison.Ordinal))
            {
                ending.TrySetResult(
                    new Refused(
                        "its certificate is not from this worker's authority, or has expired; "
                            + "give both the same --tls files"));
            }
        });
        try
        {
            var cluster = Cluster.Get(system);
            IActorRef joiner = system.ActorOf(
                ActorRecipe.Of(() => new ClusterJoiner(target, expected, id, located, ending)), ClusterJoiner.Name);
            Task.WaitAny(
                [ending.Task, system.WhenTerminated, Task.Delay(Timeout.Infinite, stop)], CancellationToken.None);
            if (!stop.IsCancellationRequested)
            {
                return ending.Task.IsCompleted ? ending.Task.Result : Collapse(system, target, stop);
            }

            if (!ending.Task.IsCompleted && cluster.SelfMember.Status is MemberStatus.Joining or MemberStatus.Up)
            {
                Task.WaitAny([LeaveAsync(system, joiner), ending.Task], LeaveTimeout);
            }

            return null;
        }
        finally
        {
            Workarounds.Abort(system);
            system.WhenTerminated.Wait(StopTimeout, CancellationToken.None);
        }
    }

    private static async Task LeaveAsync(ActorSystem system, IActorRef joiner)
    {
        await joiner.Ask(new Farewell(), LeaveTimeout).ConfigureAwait(false);
        if (Cluster.Get(system).SelfMember.Status == MemberStatus.Up)
        {
            await CoordinatedShutdown.Get(system).Run(CoordinatedShutdown.ClrExitReason.Instance).ConfigureAwait(false);
        }
    }

    // Akka stops a system by itself when its node is downed, or when an outgoing TLS handshake fails.
    private static ClusterJoiner.CutOff Collapse(ActorSystem system, HostPort target, CancellationToken stop)
    {
        if (CoordinatedShutdown.Get(system).ShutdownReason is CoordinatedShutdown.ClusterDowningReason)
        {
            return ClusterJoiner.CutOff.Removed;
        }

        stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(2));
        return new ClusterJoiner.CutOff(
            $"a TLS handshake failed; check that the coordinator at {target} has --tls too");
    }
}
