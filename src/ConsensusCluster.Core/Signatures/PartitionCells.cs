namespace ConsensusCluster.Core;

/// <summary>
/// A partition seen through an ensemble. A cell is the vertices of one community that share a signature; whatever
/// depends only on labels is computed once a cell.
/// </summary>
internal sealed class PartitionCells
{
    public PartitionCells(Ensemble ensemble, Partition partition)
    {
        ensemble.RequireVertexCount(partition.VertexCount, nameof(partition));
        SignatureIndex index = ensemble.Signatures;
        int signatureCount = index.Table.Count;

        // Cell s is where signature s last appears. Few signatures span communities, and those get further cells.
        ReadOnlySpan<int> labels = partition.Labels, signatures = index.OfVertex;
        int[] usualCommunity = new int[signatureCount];
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            usualCommunity[signatures[vertex]] = labels[vertex];
        }

        Dictionary<long, int> furtherCells = [];
        int[] cellOf = CellOfVertex = GC.AllocateUninitializedArray<int>(partition.VertexCount);
        int room = Math.Max(signatureCount, partition.CommunityCount), shared = partition.Codes.Sizes.Length;
        List<int> signatureOf = new(room), communityOf = new(room), weights = new(room);
        signatureOf.AddRange(Sequence.UpTo(signatureCount));
        communityOf.AddRange(usualCommunity);
        weights.AddRange(index.Counts);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            int signature = cellOf[vertex] = signatures[vertex];
            if (usualCommunity[signature] != labels[vertex])
            {
                // No other vertex will look for the cell of one that is alone.
                long key = ((long)labels[vertex] * signatureCount) + signature;
                if (labels[vertex] >= shared || !furtherCells.TryGetValue(key, out int cell))
                {
                    cell = weights.Count;
                    signatureOf.Add(signature);
                    communityOf.Add(labels[vertex]);
                    weights.Add(0);
                    if (labels[vertex] < shared)
                    {
                        furtherCells[key] = cell;
                    }
                }

                weights[signature]--;
                weights[cellOf[vertex] = cell]++;
            }
        }

        Cells = new WeightedVertices(index.Table, [.. signatureOf], [.. weights]);
        CommunityOf = [.. communityOf];
        Members = new Buckets(CommunityOf, partition.CommunityCount);
    }

    public WeightedVertices Cells { get; }

    public int[] CellOfVertex { get; }

    /// <summary>The community of each cell.</summary>
    public int[] CommunityOf { get; }

    /// <summary>The cells of each community.</summary>
    public Buckets Members { get; }

    /// <summary>Each signature once, community by community.</summary>
    public int[] SignaturesByCommunity()
    {
        // The first cells are the signatures themselves.
        int signatureCount = Cells.Signatures.Count;
        return Array.FindAll([.. Members.InOrder], cell => cell < signatureCount);
    }

    public PairCounts CountPairs() => Cells.PairsWithin(Members);
}
