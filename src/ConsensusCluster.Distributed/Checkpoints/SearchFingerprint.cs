using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// A hash of all that decides a search: the labels, the edges, the objective, the start and the caller's options.
/// File names, the order of the inputs, threads and nodes play no part. Changing it makes old checkpoints foreign.
/// </summary>
internal static class SearchFingerprint
{
    public static byte[] Of(MedianSearch search, string options)
    {
        var hash = new XxHash128();
        (WeightedVertices vertices, Objective objective) = search.Problem;
        AdjacencyRows? neighbours = (search.Problem as EdgeProblem)?.Edges.InThisProcess().Rows;
        SignatureTable table = vertices.Signatures;
        Add([objective.Numerator, objective.Denominator, objective.InputCount, table.Count, vertices.Count, neighbours is null ? 0 : 1]);
        int[] row = new int[table.InputCount];
        for (int signature = 0; signature < table.Count; signature++)
        {
            for (int column = 0; column < row.Length; column++)
            {
                row[column] = table.Label(signature, column);
            }

            Add(row);
        }

        Add(vertices.SignatureOf);
        Add(vertices.Weights);
        Add(search.Snapshot.Membership);
        for (int vertex = 0; vertex < neighbours?.RowCount; vertex++)
        {
            Add([neighbours[vertex].Length]);
            Add(neighbours[vertex]);
        }

        hash.Append(Encoding.UTF8.GetBytes(options));
        return hash.GetCurrentHash();

        // In slices, since a span of bytes is shorter than the longest array of numbers.
        void Add(ReadOnlySpan<int> values)
        {
            for (int length; (length = Math.Min(values.Length, 1 << 20)) > 0; values = values[length..])
            {
                hash.Append(MemoryMarshal.AsBytes(values[..length]));
            }
        }
    }
}
