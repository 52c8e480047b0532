using ConsensusCluster.Core;

namespace ConsensusCluster.Benchmarks;

/// <summary>
/// A stand-in for single-cell data: points from Gaussians of unequal weight, each joined to its nearest neighbours.
/// Those are exact, and come from a k-d tree (Friedman, Bentley and Finkel 1977).
/// </summary>
internal sealed class NearestNeighbours
{
    private const int Gaussians = 24;
    private const int Dimensions = 6;
    private const int Neighbours = 30;
    private const int LeafSize = 16;

    // The tree is implicit: a range's middle point splits it, along the axis that its depth gives.
    private readonly Point[] points;

    private NearestNeighbours(int count)
    {
        var random = new Random(1);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        double[] Draw(Func<double> each) => [.. Enumerable.Range(0, Dimensions).Select(_ => each())];
        (double[] Centre, double[] Spread, double Weight)[] gaussians = [.. Enumerable.Range(0, Gaussians).Select(_ =>
            (Draw(() => 2.6 * Normal()), Draw(() => 0.6 + (0.7 * random.NextDouble())),
                -Math.Log(random.NextDouble())))];
        double[] ends = [.. gaussians.Select((_, last) => gaussians[..(last + 1)].Sum(gaussian => gaussian.Weight))];

        points = new Point[count];
        for (int vertex = 0; vertex < count; vertex++)
        {
            double drawn = ends[^1] * random.NextDouble();
            (double[] centre, double[] spread, _) = gaussians[Array.FindIndex(ends, end => drawn <= end)];
            points[vertex] =
                new Point(vertex, [.. centre.Select((middle, axis) => middle + (spread[axis] * Normal()))]);
        }

        Split(points, 0);
    }

    public static Graph Make(int vertexCount)
    {
        var tree = new NearestNeighbours(vertexCount);
        int[][] nearest = new int[vertexCount][];
        Parallel.For(0, vertexCount, place =>
        {
            var found = new PriorityQueue<int, double>(Neighbours);
            Search(tree.points[place], tree.points, 0, found);
            nearest[tree.points[place].Vertex] = [.. found.UnorderedItems.Select(item => item.Element)];
        });
        return Graph.FromEdges(vertexCount, nearest.SelectMany((row, vertex) => row.Select(other => (vertex, other))));
    }

    private static void Split(Span<Point> range, int axis)
    {
        if (range.Length > LeafSize)
        {
            range.Sort((a, b) => a.Place[axis].CompareTo(b.Place[axis]));
            Split(range[..(range.Length / 2)], (axis + 1) % Dimensions);
            Split(range[((range.Length / 2) + 1)..], (axis + 1) % Dimensions);
        }
    }

    // The queue holds negated squared distances, so that the farthest of those found comes out first.
    private static void Search(Point from, ReadOnlySpan<Point> range, int axis, PriorityQueue<int, double> found)
    {
        if (range.Length <= LeafSize)
        {
            foreach (Point point in range)
            {
                Offer(from, point, found);
            }

            return;
        }

        int middle = range.Length / 2;
        double gap = from.Place[axis] - range[middle].Place[axis];
        Offer(from, range[middle], found);
        Search(from, gap < 0 ? range[..middle] : range[(middle + 1)..], (axis + 1) % Dimensions, found);
        if (found.Count < Neighbours || (found.TryPeek(out _, out double farthest) && gap * gap < -farthest))
        {
            Search(from, gap < 0 ? range[(middle + 1)..] : range[..middle], (axis + 1) % Dimensions, found);
        }
    }

    private static void Offer(Point from, Point point, PriorityQueue<int, double> found)
    {
        if (point.Vertex == from.Vertex)
        {
            return;
        }

        double squared = 0;
        for (int axis = 0; axis < Dimensions; axis++)
        {
            squared += (from.Place[axis] - point.Place[axis]) * (from.Place[axis] - point.Place[axis]);
        }

        if (found.Count < Neighbours)
        {
            found.Enqueue(point.Vertex, -squared);
        }
        else
        {
            found.EnqueueDequeue(point.Vertex, -squared);
        }
    }

    private readonly record struct Point(int Vertex, double[] Place);
}
