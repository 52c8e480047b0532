namespace ConsensusCluster.Distributed;

/// <summary>Chooses whom to drop where workers that the coordinator hears cannot reach one another.</summary>
internal static class BrokenLinks
{
    /// <summary>
    /// The next step of a greedy vertex cover: the worker on the most broken links, or the youngest of those, and the
    /// workers at their other ends. Null if no link is broken.
    /// </summary>
    /// <param name="reports">Each worker, oldest first, with the nodes that it cannot reach.</param>
    public static (string Worker, string[] Peers)? Worst(IReadOnlyList<(string Worker, string[] Unreachable)> reports)
    {
        (string Worker, string[] Peers)? worst = null;
        foreach ((string worker, string[] unreachable) in reports)
        {
            string[] peers =
            [
                .. reports
                    .Where(other => unreachable.Contains(other.Worker) || other.Unreachable.Contains(worker))
                    .Select(other => other.Worker),
            ];
            if (peers.Length >= (worst?.Peers.Length ?? 1))
            {
                worst = (worker, peers);
            }
        }

        return worst;
    }
}
