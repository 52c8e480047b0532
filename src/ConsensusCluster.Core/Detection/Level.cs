namespace ConsensusCluster.Core;

/// <summary>
/// A graph whose vertices stand for sets of the original vertices. Both quality functions then take one form: the
/// weight inside communities, less a penalty times the product of the masses of each pair inside.
/// </summary>
/// <param name="Rows">Every neighbour of each vertex, in any order, with whole and positive weights.</param>
/// <param name="Masses">For modularity the sum of the members' degrees; for the Potts model their number.</param>
internal sealed record Level(AdjacencyRows Rows, long[] Masses)
{
    public int VertexCount => Masses.Length;

    /// <summary>Makes the level with one vertex for each part.</summary>
    public Level Aggregate(int[] partOf, int partCount, LinkTally tally, CancellationToken cancellation)
    {
        var members = new Buckets(partOf, partCount);
        long[] masses = new long[partCount];
        var blocks = new RowBlock[Parallelism.SliceCount(partCount, AdjacencyRows.BlockSize)];
        int[] targets = [];
        float[] weights = [];
        for (int block = 0; block < blocks.Length; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            int first = block << AdjacencyRows.BlockBits, count = 0;
            int[] starts = new int[Math.Min(AdjacencyRows.BlockSize, partCount - first) + 1];
            for (int part = first; part < first + starts.Length - 1; part++)
            {
                foreach (int vertex in members[part])
                {
                    masses[part] += Masses[vertex];
                    tally.Add(Rows, vertex, partOf);
                }

                ReadOnlySpan<int> neighbours = tally.Finish();
                if (count + neighbours.Length > targets.Length)
                {
                    Array.Resize(ref targets, 2 * (count + neighbours.Length));
                    Array.Resize(ref weights, targets.Length);
                }

                foreach (int neighbour in neighbours)
                {
                    targets[count] = neighbour;
                    weights[count] = tally.Take(neighbour);
                    count += neighbour != part ? 1 : 0;
                }

                starts[part - first + 1] = count;
            }

            blocks[block] = new RowBlock(starts, targets[..count], weights[..count]);
        }

        return new Level(new AdjacencyRows(partCount, blocks), masses);
    }
}
