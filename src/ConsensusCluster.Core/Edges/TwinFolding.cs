namespace ConsensusCluster.Core;

/// <summary>
/// Folds twins, neighbours with one signature, into one weighted vertex before the rounds. Were two twins apart, the
/// gains of each joining the other would sum to a positive number, so the paper's search always ends with them
/// together. Folding makes those moves first, in about one pass over the edges.
/// </summary>
internal sealed class TwinFolding
{
    private const int Slice = AdjacencyRows.BlockSize;
    private const int RecentBits = 15;

    private readonly AdjacencyRows edges;
    private readonly int[] signatureOf;
    private readonly bool[] foldable;
    private readonly bool[] onBoundary;

    // A forest in which a parent is never a later vertex, so whatever the threads do, a root is its set's first vertex.
    private readonly int[] parent;

    private TwinFolding(Graph graph, SignatureIndex signatures, Objective objective)
    {
        edges = graph.Earlier;
        signatureOf = signatures.OfVertex;
        foldable = new bool[signatures.Table.Count];
        for (int signature = 0; signature < foldable.Length; signature++)
        {
            foldable[signature] = signatures.Counts[signature] > 1 && objective.Affinity(signatures.Table.Pair(signature, signature)) > 0;
        }

        onBoundary = new bool[graph.VertexCount];
        parent = GC.AllocateUninitializedArray<int>(graph.VertexCount);
    }

    public static FoldedGraph Fold(Graph graph, SignatureIndex signatures, Objective objective, Parallelism parallelism)
    {
        var folding = new TwinFolding(graph, signatures, objective);
        parallelism.ForSlices(graph.VertexCount, Slice, folding.LinkFirstTwin);
        parallelism.ForSlices(graph.VertexCount, Slice, folding.Flatten);
        parallelism.ForSlices(graph.VertexCount, Slice, folding.LinkOtherTwins);
        WeightedVertices vertices = folding.NumberSets(signatures.Table, out int[] byFirstVertex);
        return new FoldedGraph(new EdgeProblem(vertices, objective, folding.EdgesBetweenSets(vertices.Count, parallelism)), folding.parent, byFirstVertex);
    }

    // One link a vertex, which needs no locking, joins much of each set. After that most edges take a single look.
    private void LinkFirstTwin(int start, int end)
    {
        for (int vertex = start; vertex < end; vertex++)
        {
            int signature = signatureOf[vertex];
            parent[vertex] = vertex;
            foreach (int neighbour in foldable[signature] ? edges[vertex] : [])
            {
                if (signatureOf[neighbour] == signature)
                {
                    parent[vertex] = neighbour;
                    break;
                }
            }
        }
    }

    private void Flatten(int start, int end)
    {
        for (int vertex = start; vertex < end; vertex++)
        {
            parent[vertex] = Root(vertex);
        }
    }

    private void LinkOtherTwins(int start, int end)
    {
        int[] parents = parent;
        for (int vertex = start; vertex < end; vertex++)
        {
            int signature = signatureOf[vertex], set = parents[vertex];
            if (!foldable[signature])
            {
                onBoundary[vertex] = true;
                continue;
            }

            foreach (int neighbour in edges[vertex])
            {
                if (parents[neighbour] == set)
                {
                    continue;
                }

                if (signatureOf[neighbour] == signature)
                {
                    set = Link(vertex, neighbour);
                }
                else
                {
                    onBoundary[vertex] = true;
                }
            }
        }
    }

    private int Link(int u, int v)
    {
        while (true)
        {
            (u, v) = (Root(u), Root(v));
            int earlier = Math.Min(u, v), later = Math.Max(u, v);
            if (u == v || Interlocked.CompareExchange(ref parent[later], earlier, later) == later)
            {
                return earlier;
            }
        }
    }

    private int Root(int vertex)
    {
        for (int above; (above = Volatile.Read(ref parent[vertex])) != vertex;)
        {
            int next = parent[above];
            if (next != above)
            {
                parent[vertex] = next;
            }

            vertex = next;
        }

        return vertex;
    }

    // Overwrites each vertex's parent with the number of its set. Sets are numbered by signature, so that the
    // rounds find a vertex's neighbours close by in memory.
    private WeightedVertices NumberSets(SignatureTable table, out int[] byFirstVertex)
    {
        int[] sets = parent, nextOfSignature = new int[table.Count + 1];
        for (int vertex = 0; vertex < sets.Length; vertex++)
        {
            if (sets[vertex] == vertex)
            {
                nextOfSignature[signatureOf[vertex] + 1]++;
            }
        }

        for (int signature = 0; signature < table.Count; signature++)
        {
            nextOfSignature[signature + 1] += nextOfSignature[signature];
        }

        int[] signatures = new int[nextOfSignature[^1]], weights = new int[signatures.Length];
        byFirstVertex = new int[signatures.Length];
        for (int vertex = 0, count = 0; vertex < sets.Length; vertex++)
        {
            if (sets[vertex] == vertex)
            {
                int set = sets[vertex] = byFirstVertex[count++] = nextOfSignature[signatureOf[vertex]]++;
                signatures[set] = signatureOf[vertex];
            }
            else
            {
                sets[vertex] = sets[sets[vertex]];
            }

            weights[sets[vertex]]++;
        }

        return new WeightedVertices(table, signatures, weights);
    }

    private AdjacencyRows EdgesBetweenSets(int setCount, Parallelism parallelism)
    {
        // Later vertices have more earlier neighbours, so many slices are needed to balance the threads.
        int slice = Math.Max(Slice, Parallelism.SliceCount(parent.Length, 16 * parallelism.ThreadCount));
        var collectors = new RowCollector[Parallelism.SliceCount(parent.Length, slice)];
        parallelism.For(collectors.Length, () => new ulong[1 << RecentBits], (item, recent) =>
            collectors[item] = CollectEdges(item * slice, (int)Math.Min(parent.Length, (item + 1L) * slice), recent));
        return RowSorter.InArrivalOrder(setCount, collectors, parallelism);
    }

    // Large sets meet along many edges; remembering recent pairs drops most repeats before they are stored.
    // A thread takes its slices in order, so a pair's first arrival is never the one dropped.
    private RowCollector CollectEdges(int start, int end, ulong[] recent)
    {
        var collector = new RowCollector(weighted: false);
        int[] sets = parent;
        for (int vertex = start; vertex < end; vertex++)
        {
            int set = sets[vertex];
            foreach (int neighbour in onBoundary[vertex] ? edges[vertex] : [])
            {
                int other = sets[neighbour];
                ulong pair = BitHash.Pack(Math.Max(set, other), Math.Min(set, other));
                ref ulong remembered = ref recent[(pair * BitHash.Golden) >> (64 - RecentBits)];
                if (remembered != pair)
                {
                    remembered = pair;
                    if (other != set)
                    {
                        collector.Add(set, other);
                        collector.Add(other, set);
                    }
                }
            }
        }

        return collector;
    }
}
