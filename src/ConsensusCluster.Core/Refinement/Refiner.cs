namespace ConsensusCluster.Core;

/// <summary>
/// Searches on the labels alone, by best one-element moves (Filkov and Skiena 2004) and those of groups. Each signature
/// is one weighted vertex: a best partition never parts vertices of one signature that gain from each other. Vertices
/// that gain from no other are left out, each alone.
/// </summary>
internal sealed class Refiner
{
    private readonly Ensemble ensemble;
    private readonly SearchProblem problem;

    // Which of the problem's vertices each of the graph's went into, or -1.
    private readonly int[] searchedAs;
    private readonly int loneVertices;

    public Refiner(Ensemble ensemble, Objective objective)
    {
        this.ensemble = ensemble;
        SignatureIndex signatures = ensemble.Signatures;
        var probe = new SignatureProbe(signatures.Table);
        int[] next = new int[signatures.Table.Count];
        bool[] oneByOne = new bool[next.Length];
        List<int> signatureOf = new(next.Length), weights = new(next.Length);
        for (int signature = 0; signature < next.Length; signature++)
        {
            probe.Aim(signature);
            int count = signatures.Counts[signature];
            bool joinable = objective.Affinity(probe.BestPair) > 0;
            loneVertices += joinable ? 0 : count;
            next[signature] = joinable ? weights.Count : -1;

            // Twins that repel each other can still gain from vertices that were absent where they were alone.
            oneByOne[signature] = joinable && objective.Affinity(probe.TwinPair) < 0;
            for (int copies = oneByOne[signature] ? count : joinable ? 1 : 0; copies > 0; copies--)
            {
                signatureOf.Add(signature);
                weights.Add(oneByOne[signature] ? 1 : count);
            }
        }

        searchedAs = [.. signatures.OfVertex];
        foreach (ref int entry in searchedAs.AsSpan())
        {
            entry = oneByOne[entry] ? next[entry]++ : next[entry];
        }

        problem = new LabelProblem(new WeightedVertices(signatures.Table, [.. signatureOf], [.. weights]), objective);
    }

    /// <summary>A search that starts with each signature in the community that holds most of its vertices.</summary>
    public MedianSearch StartFrom(Partition start, int? roundCap, Parallelism? parallelism = null)
    {
        var cells = new PartitionCells(ensemble, start);
        int[] heaviest = new int[problem.Vertices.Count], weights = cells.Cells.Weights;
        Array.Fill(heaviest, -1);
        for (int vertex = 0; vertex < searchedAs.Length; vertex++)
        {
            int cell = cells.CellOfVertex[vertex];
            if (searchedAs[vertex] >= 0)
            {
                ref int best = ref heaviest[searchedAs[vertex]];
                bool wins = best < 0 || weights[cell] > weights[best]
                    || (weights[cell] == weights[best] && cell < best);
                best = wins ? cell : best;
            }
        }

        int[] communities = [.. Partition.Adopt(Sequence.Gather(cells.CommunityOf, heaviest)).Labels];
        return new MedianSearch(problem, communities, ensemble.JoinedPairs, loneVertices, roundCap, parallelism);
    }

    public Partition Unfold(MedianSearch search) =>
        Partition.Adopt(Sequence.Gather(search.Snapshot.Membership, searchedAs));
}
