namespace ConsensusCluster.Core;

/// <summary>
/// Searches on the labels alone, with each signature as one weighted vertex: a best partition never parts vertices
/// of one signature, unless so few inputs join them that each is best alone.
/// </summary>
internal sealed class Refiner
{
    private readonly Ensemble ensemble;
    private readonly SearchProblem problem;
    private readonly int[] vertexOfSignature;
    private readonly int loneVertices;

    public Refiner(Ensemble ensemble, Objective objective)
    {
        this.ensemble = ensemble;
        SignatureIndex signatures = ensemble.Signatures;
        vertexOfSignature = new int[signatures.Table.Count];
        List<int> joinable = [];
        for (int signature = 0; signature < vertexOfSignature.Length; signature++)
        {
            if (objective.Affinity(signatures.Table.Agreement(signature, signature), 1) > 0)
            {
                vertexOfSignature[signature] = joinable.Count;
                joinable.Add(signature);
            }
            else
            {
                vertexOfSignature[signature] = -1;
                loneVertices += signatures.Counts[signature];
            }
        }

        int[] signatureOf = [.. joinable];
        var vertices = new WeightedVertices(signatures.Table, signatureOf, Sequence.Gather(signatures.Counts, signatureOf));
        problem = new LabelProblem(vertices, objective);
    }

    /// <summary>A search that starts with each signature in the community that holds most of its vertices.</summary>
    public MedianSearch StartFrom(Partition start, int? roundCap)
    {
        var cells = new PartitionCells(ensemble, start);
        int[] communities = new int[problem.Vertices.Count], heaviest = new int[problem.Vertices.Count];
        for (int cell = 0; cell < cells.Cells.Count; cell++)
        {
            int vertex = vertexOfSignature[cells.Cells.SignatureOf[cell]];
            if (vertex >= 0 && cells.Cells.Weights[cell] > heaviest[vertex])
            {
                (heaviest[vertex], communities[vertex]) = (cells.Cells.Weights[cell], cells.CommunityOf[cell]);
            }
        }

        return new MedianSearch(problem, Partition.FromLabels(communities).Labels.ToArray(), ensemble.JoinedPairs, loneVertices, roundCap);
    }

    public Partition Unfold(MedianSearch search) =>
        Partition.Adopt(Sequence.Gather(Sequence.Gather(search.Snapshot.Membership, vertexOfSignature), ensemble.Signatures.OfVertex));
}
