using System.IO.Hashing;
using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// A hash of all that decides a search: the labels, the edges, the objective, the start and the caller's options.
/// File names, the order of the inputs, threads and nodes play no part. Changing it makes old checkpoints foreign.
/// </summary>
internal static class SearchFingerprint
{
    /// <summary>
    /// The fingerprint in a version of the checkpoint format. Version 1 hashes the folded graph row by row, which needs
    /// the whole graph in this process; version 2 takes a sum that workers can make, and whether there are merges.
    /// </summary>
    public static byte[] Of(MedianSearch search, string options, int version)
    {
        var hash = new XxHash128();
        (WeightedVertices vertices, Objective objective) = search.Problem;
        var edges = search.Problem as EdgeProblem;
        SignatureTable table = vertices.Signatures;
        Add([
            objective.Numerator, objective.Denominator, objective.InputCount, table.Count, vertices.Count,
            edges is null ? 0 : 1]);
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
        if (edges is not null && version == 1)
        {
            AdjacencyRows neighbours = edges.Edges.InThisProcess().Rows;
            for (int vertex = 0; vertex < neighbours.RowCount; vertex++)
            {
                Add([neighbours[vertex].Length]);
                Add(neighbours[vertex]);
            }
        }
        else if (edges is not null)
        {
            ulong digest = edges.Edges.Digest(new Parallelism(1));
            Add([(int)digest, (int)(digest >> 32), edges.Merges ? 1 : 0]);
        }

        hash.Append(Encoding.UTF8.GetBytes(options));
        return hash.GetCurrentHash();

        void Add(ReadOnlySpan<int> values) => hash.Add(values);
    }
}
