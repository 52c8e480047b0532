namespace ConsensusCluster.Core;

/// <summary>
/// Folds twins, neighbours with one signature, into one weighted vertex before the rounds. Were two twins apart, the
/// gains of each joining the other would sum to a positive number, so the paper's search always ends with them
/// together. Folding makes those moves first, in about one pass over the edges.
/// <para>
/// The sets of twins are connected components, found as in Afforest, of the GAP Benchmark Suite: one link for
/// each vertex joins much of each set, and after that most edges take a single look. Each step reads one share of
/// the edges. <see cref="Fold"/> takes them on a whole graph, and a cluster in barrier steps on its workers.
/// </para>
/// </summary>
/// <param name="signatureOf">The signature of each of the graph's vertices.</param>
/// <param name="foldable">For each signature, whether its vertices gain by being together.</param>
internal sealed class TwinFolding(int[] signatureOf, bool[] foldable)
{
    private const int Slice = AdjacencyRows.BlockSize;

    public int[] SignatureOf => signatureOf;

    public bool[] Foldable => foldable;

    public static TwinFolding Of(SignatureIndex signatures, Objective objective)
    {
        bool[] foldable = new bool[signatures.Table.Count];
        for (int signature = 0; signature < foldable.Length; signature++)
        {
            foldable[signature] = signatures.Counts[signature] > 1
                && objective.Affinity(signatures.Table.Pair(signature, signature)) > 0;
        }

        return new TwinFolding(signatures.OfVertex, foldable);
    }

    public static FoldedGraph Fold(Graph graph, SignatureIndex signatures, Objective objective, Parallelism parallelism)
    {
        TwinFolding folding = Of(signatures, objective);
        var share = EdgeShare.Whole(graph);
        var forest = new TwinForest(folding.FirstTwins(share, parallelism));
        forest.Flatten(parallelism);
        bool[] onBoundary = folding.LinkOtherTwins(share, forest, parallelism).Rows;
        WeightedVertices vertices = folding.NumberSets(forest, signatures.Table, parallelism);
        var folded = new FoldedShare(share, forest.Parents, onBoundary);
        var edges = new LocalFoldedEdges(folded.Rows(vertices.Count, parallelism), folded);
        return new FoldedGraph(vertices, objective, edges, forest.Parents);
    }

    /// <summary>
    /// Step 1: for each row, the vertex's first twin among its earlier neighbours, or else the vertex itself.
    /// </summary>
    public int[] FirstTwins(EdgeShare share, Parallelism parallelism)
    {
        int[] twins = GC.AllocateUninitializedArray<int>(share.RowCount);
        parallelism.ForSlices(share.RowCount, Slice, (start, end) =>
        {
            int[] signatures = signatureOf;
            for (int row = start; row < end; row++)
            {
                int signature = signatures[twins[row] = share.VertexOf(row)];
                foreach (int neighbour in foldable[signature] ? share.Earlier[row] : [])
                {
                    if (signatures[neighbour] == signature)
                    {
                        twins[row] = neighbour;
                        break;
                    }
                }
            }
        });
        return twins;
    }

    /// <summary>Step 2: links the twins that are still apart, and finds where sets may meet.</summary>
    public Boundary LinkOtherTwins(EdgeShare share, TwinForest forest, Parallelism parallelism)
    {
        bool[] onBoundary = new bool[share.RowCount];
        long edges = 0;
        parallelism.ForSlices(share.RowCount, Slice, (start, end) =>
        {
            long inSlice = 0;
            for (int row = start; row < end; row++)
            {
                int vertex = share.VertexOf(row);
                ReadOnlySpan<int> neighbours = share.Earlier[row];
                int leaving = foldable[signatureOf[vertex]] ? LinkRow(vertex, neighbours, forest) : neighbours.Length;
                onBoundary[row] = leaving > 0;
                inSlice += leaving;
            }

            Interlocked.Add(ref edges, inSlice);
        });
        return new Boundary(onBoundary, edges);
    }

    /// <summary>
    /// Step 3: overwrites each vertex's parent with the number of its set. Sets are numbered by signature, so that
    /// the rounds find a vertex's neighbours close by in memory. Stored checkpoints rest on this numbering.
    /// </summary>
    public WeightedVertices NumberSets(TwinForest forest, SignatureTable table, Parallelism parallelism = default)
    {
        forest.Flatten(parallelism);
        int[] sets = forest.Parents, keys = GC.AllocateUninitializedArray<int>(sets.Length);
        parallelism.ForSlices(sets.Length, Sequence.Slice, (start, end) =>
        {
            for (int vertex = start; vertex < end; vertex++)
            {
                keys[vertex] = sets[vertex] == vertex ? signatureOf[vertex] : table.Count;
            }
        });

        var roots = Buckets.Of(keys, table.Count + 1, parallelism);
        int[] signatures = GC.AllocateUninitializedArray<int>(roots.StartOf(table.Count)), setOfRoot = keys;
        int[] weights = GC.AllocateUninitializedArray<int>(signatures.Length);
        parallelism.ForSlices(signatures.Length, Sequence.Slice, (start, end) =>
        {
            for (int set = start; set < end; set++)
            {
                int root = roots.InOrder[set];
                (setOfRoot[root], signatures[set], weights[set]) = (set, signatureOf[root], 1);
            }
        });

        parallelism.ForSlices(sets.Length, Sequence.Slice, (start, end) =>
        {
            var twins = new HeldCounts((set, count) => Interlocked.Add(ref weights[set], (int)count));
            for (int vertex = start; vertex < end; vertex++)
            {
                int root = sets[vertex];
                sets[vertex] = setOfRoot[root];
                if (root != vertex)
                {
                    twins.Add(sets[vertex], 1);
                }
            }

            twins.Flush();
        });
        return new WeightedVertices(table, signatures, weights);
    }

    // Returns how many of the neighbours have another signature.
    private int LinkRow(int vertex, ReadOnlySpan<int> neighbours, TwinForest forest)
    {
        int[] parents = forest.Parents, signatures = signatureOf;
        int signature = signatures[vertex], set = parents[vertex];
        int others = 0;
        foreach (int neighbour in neighbours)
        {
            if (parents[neighbour] == set)
            {
                continue;
            }

            if (signatures[neighbour] == signature)
            {
                set = forest.Link(vertex, neighbour);
            }
            else
            {
                others++;
            }
        }

        return others;
    }
}

/// <summary>Where a share's edges join different sets of twins.</summary>
/// <param name="Rows">Which rows have such an edge.</param>
/// <param name="Edges">How many there are.</param>
internal sealed record Boundary(bool[] Rows, long Edges);
