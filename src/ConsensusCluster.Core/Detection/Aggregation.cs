namespace ConsensusCluster.Core;

/// <summary>
/// The second phase of Blondel, Guillaume, Lambiotte and Lefebvre (2008): each part of a level becomes one vertex of
/// the next, and the edges between two parts become one.
/// </summary>
internal sealed class Aggregation(LinkTally tally)
{
    private readonly RowPages pages = new();

    /// <summary>Makes the level at <paramref name="height"/>, which overwrites all below it but the bottom.</summary>
    public Level Shrink(Level level, int[] partOf, int partCount, int height, CancellationToken cancellation)
    {
        long entries = level.Blocks.Sum(block => (long)block.Starts[^1] - block.Starts[0]);
        if (height == 1)
        {
            pages.Clear(entries);
        }

        var members = new Buckets(partOf.AsSpan(0, level.VertexCount), partCount);
        long[] masses = new long[partCount];
        var blocks = new RowBlock[Parallelism.SliceCount(partCount, AdjacencyRows.BlockSize)];
        for (int block = 0; block < blocks.Length; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            int first = block << AdjacencyRows.BlockBits, rows = Math.Min(AdjacencyRows.BlockSize, partCount - first);
            pages.BeginBlock(rows);
            for (int part = first; part < first + rows; part++)
            {
                masses[part] = TallyEdges(level, members.InOrder, members.StartOf(part), members[part].Length, partOf);
                ReadOnlySpan<int> neighbours = tally.Finish();
                if (neighbours.Length > pages.Targets.Length)
                {
                    // Parts come in the order of their first members, so all vertices before this one have been read.
                    pages.Turn(neighbours.Length, entries, level.Blocks[members[part][0] >> AdjacencyRows.BlockBits]);
                }

                pages.EndRow(WriteRow(part, neighbours, pages.Targets, pages.Weights));
            }

            blocks[block] = pages.EndBlock();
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
