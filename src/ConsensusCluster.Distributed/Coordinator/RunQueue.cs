using Akka.Actor;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Hands out detection runs as the workers' threads come free. Runs bypass sharding, which would deal them out in
/// advance and move them in mid-run: a run stays where it began for as long as that worker lives.
/// </summary>
internal sealed class RunQueue
{
    private readonly Dictionary<Address, Worker> workers = [];
    private readonly Dictionary<int, Worker> homes = [];

    public bool HasWorkers => workers.Count > 0;

    public bool HasRoom => workers.Values.Any(worker => worker.FreeThreads > 0);

    public void Add(Address node, ICanTell recipient, int threads)
    {
        workers.TryAdd(node, new Worker(recipient));
        workers[node].Threads = threads;
    }

    /// <summary>Forgets a worker, so that its runs wait again.</summary>
    public void Remove(Address node)
    {
        if (workers.Remove(node, out Worker? gone))
        {
            foreach ((int run, _) in homes.Where(home => home.Value == gone).ToArray())
            {
                homes.Remove(run);
            }
        }
    }

    public ICanTell? HomeOf(int run) => homes.GetValueOrDefault(run)?.Recipient;

    /// <summary>The run's worker: the one that has it, or else the least busy. Null if it must wait.</summary>
    public ICanTell? Place(int run)
    {
        if (!homes.ContainsKey(run) && workers.Values.MaxBy(worker => worker.FreeThreads) is { FreeThreads: > 0 } free)
        {
            homes[run] = free;
            free.Running.Add(run);
        }

        return HomeOf(run);
    }

    /// <summary>Frees a run's thread. Its result may still have to be fetched from its home.</summary>
    public void Finish(int run) => homes.GetValueOrDefault(run)?.Running.Remove(run);

    /// <summary>Forgets all runs.</summary>
    public void Clear()
    {
        homes.Clear();
        foreach (Worker worker in workers.Values)
        {
            worker.Running.Clear();
        }
    }

    private sealed class Worker(ICanTell recipient)
    {
        public ICanTell Recipient => recipient;

        public int Threads { get; set; }

        public HashSet<int> Running { get; } = [];

        public int FreeThreads => Threads - Running.Count;
    }
}
