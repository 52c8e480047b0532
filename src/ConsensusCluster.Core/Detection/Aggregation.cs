namespace ConsensusCluster.Core;

/// <summary>
/// The second phase of Blondel, Guillaume, Lambiotte and Lefebvre (2008): each part of a level becomes one vertex of
/// the next, and the edges between two parts become one.
/// </summary>
internal sealed class Aggregation(LinkTally tally)
{
    // The first rows of a block say little about the rest, so its arrays grow by a factor within these bounds.
    private const double LeastGrowth = 1.1, MostGrowth = 8;

    // A level is read only while the next is written, so two sets of arrays serve all levels of all runs.
    private readonly List<(int[] Targets, float[] Weights)>[] stores = [[], []];
    private long bottomEntries;

    /// <summary>Makes the level at <paramref name="height"/>, which overwrites the one two below it.</summary>
    public Level Shrink(Level level, int[] partOf, int partCount, int height, CancellationToken cancellation)
    {
        List<(int[] Targets, float[] Weights)> store = stores[height & 1];
        bottomEntries = height == 1 ? level.Blocks.Sum(block => (long)block.Starts[^1]) : bottomEntries;

        // Where levels hardly shrink, each block would keep the room of its fullest level, and all many graphs' worth.
        if (store.Sum(arrays => (long)arrays.Targets.Length) > bottomEntries / 2)
        {
            store.Clear();
        }

        var members = new Buckets(partOf.AsSpan(0, level.VertexCount), partCount);
        long[] masses = new long[partCount];
        var blocks = new RowBlock[Parallelism.SliceCount(partCount, AdjacencyRows.BlockSize)];
        for (int block = 0, done = 0; block < blocks.Length; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (block == store.Count)
            {
                store.Add(([], []));
            }

            (int[] targets, float[] weights) = store[block];
            int first = block << AdjacencyRows.BlockBits, count = 0;
            int[] starts = new int[Math.Min(AdjacencyRows.BlockSize, partCount - first) + 1];
            for (int part = first; part < first + starts.Length - 1; part++)
            {
                masses[part] = TallyEdges(level, members.InOrder, done, members[part].Length, partOf);
                done += members[part].Length;
                ReadOnlySpan<int> neighbours = tally.Finish();
                if (count + neighbours.Length > targets.Length)
                {
                    double growth = Math.Min(MostGrowth, LeastGrowth * (starts.Length - 1) / (part - first + 1));
                    Array.Resize(ref targets, (int)Math.Min(Array.MaxLength, growth * (count + neighbours.Length)));
                    Array.Resize(ref weights, targets.Length);
                }

                count += WriteRow(part, neighbours, targets.AsSpan(count), weights.AsSpan(count));
                starts[part - first + 1] = count;
            }

            store[block] = (targets, weights);
            blocks[block] = new RowBlock(starts, targets, weights);
        }

        return new Level(blocks, masses, level.Places.OfParts(partOf, partCount));
    }

    private long TallyEdges(Level level, ReadOnlySpan<int> vertices, int start, int count, int[] partOf)
    {
        long mass = 0;
        for (int position = start; position < start + count; position++)
        {
            ReadAhead.At(position, vertices, level.Blocks);
            mass += level.Masses[vertices[position]];
            tally.Add(level.Blocks, vertices[position], partOf);
        }

        return mass;
    }

    private int WriteRow(int part, ReadOnlySpan<int> neighbours, Span<int> targets, Span<float> weights)
    {
        int count = 0;
        foreach (int neighbour in neighbours)
        {
            targets[count] = neighbour;
            weights[count] = tally.Take(neighbour);
            count += neighbour != part ? 1 : 0;
        }

        return count;
    }
}
