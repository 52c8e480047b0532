namespace ConsensusCluster.Core;

/// <summary>The points, arranged for searching. Every node that builds it from the same input gets the same.</summary>
internal sealed class NeighbourIndex
{
    private readonly PointSpace space;
    private readonly float[] rows;
    private readonly int others;

    public NeighbourIndex(PointSet points, NeighbourOptions options, Parallelism parallelism)
    {
        space = new PointSpace(points, options.Metric, parallelism);
        others = options.OthersAmong(points.Count);
        rows = new float[space.Count * space.Dimensions];
        space.Read(Sequence.UpTo(space.Count), rows);
    }

    /// <summary>Answers a task on the calling thread. Any number of threads may call at once.</summary>
    public NeighbourRows Search(NeighbourTask task, CancellationToken cancellation)
    {
        (int start, int end) = task.ShareOf(space.Count);
        int count = end - start, dimensions = space.Dimensions;
        var found = new NeighbourRows(new int[count], new int[count * others], new float[count * others], []);
        var nearest = new PriorityQueue<int, (float Squared, int Point)>(
            Comparer<(float, int)>.Create((a, b) => b.CompareTo(a)));
        for (int point = start; point < end; point++)
        {
            cancellation.ThrowIfCancellationRequested();
            found.Points[point - start] = point;
            for (int other = 0; other < space.Count; other++)
            {
                float squared = 0;
                for (int feature = 0; feature < dimensions; feature++)
                {
                    float gap = rows[(point * dimensions) + feature] - rows[(other * dimensions) + feature];
                    squared += gap * gap;
                }

                if (other != point && nearest.Count < others)
                {
                    nearest.Enqueue(other, (squared, other));
                }
                else if (other != point)
                {
                    nearest.EnqueueDequeue(other, (squared, other));
                }
            }

            while (nearest.TryDequeue(out int other, out (float Squared, int) key))
            {
                int at = ((point - start) * others) + nearest.Count;
                (found.Neighbours[at], found.Distances[at]) = (other, space.Distance(key.Squared));
            }
        }

        return found;
    }
}
