using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Hashes of a job's inputs. Changing one makes old checkpoints foreign.</summary>
internal static class Fingerprints
{
    // Kept, since a job asks at its start, and again for each batch of runs.
    private static readonly ConditionalWeakTable<Graph, byte[]> OfGraphs = [];

    /// <summary>A hash of a graph's vertices, edges and weights.</summary>
    public static byte[] Of(Graph graph) => OfGraphs.GetValue(graph, Hash);

    public static byte[] Of(PointSet points)
    {
        var hash = new XxHash128();
        hash.Add([points.Dimensions]);
        hash.Add(points.Values.Span);
        return hash.GetCurrentHash();
    }

    /// <summary>The order of the given partitions plays no part, as it plays none in the result.</summary>
    public static byte[] Of(JobOutline job)
    {
        var hash = new XxHash128();
        hash.Append(Encoding.UTF8.GetBytes(job.Options));
        hash.Append(job.Points is null ? [] : Of(job.Points));
        foreach (Graph graph in job.Graphs)
        {
            hash.Append(Of(graph));
        }

        hash.Add<UInt128>([.. job.Partitions.Select(Hash).Order()]);
        return hash.GetCurrentHash();
    }

    /// <summary>Appends in slices, since a span of bytes is shorter than the longest array of numbers.</summary>
    public static void Add<T>(this XxHash128 hash, ReadOnlySpan<T> values)
        where T : struct
    {
        for (int length; (length = Math.Min(values.Length, 1 << 20)) > 0; values = values[length..])
        {
            hash.Append(MemoryMarshal.AsBytes(values[..length]));
        }
    }

    private static UInt128 Hash(Partition partition)
    {
        var hash = new XxHash128();
        hash.Add<int>(partition.ToPartialLabels());
        return hash.GetCurrentHashAsUInt128();
    }

    private static byte[] Hash(Graph graph)
    {
        var hash = new XxHash128();
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            ReadOnlySpan<int> neighbours = graph.EarlierNeighbours(vertex);
            hash.Add([neighbours.Length]);
            hash.Add(neighbours);
            hash.Add(graph.EarlierWeights(vertex));
        }

        return hash.GetCurrentHash();
    }
}
