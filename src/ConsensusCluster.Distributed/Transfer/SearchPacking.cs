using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>The parcels of a search, each writer beside its reader. Readers check every size and index.</summary>
internal static class SearchPacking
{
    /// <summary>All of a problem but its edges.</summary>
    public static Parcel PackEnsemble(SearchProblem problem) => Parcel.Pack((ref writer) =>
    {
        SignatureTable table = problem.Vertices.Signatures;
        writer.Write(problem.Objective.Denominator);
        writer.Write(problem.Objective.Numerator);
        writer.WriteIndices([.. Enumerable.Range(0, table.InputCount).Select(table.LargestLabel)]);
        writer.Write(table.Count);
        for (int signature = 0; signature < table.Count; signature++)
        {
            for (int column = 0; column < table.InputCount; column++)
            {
                writer.Write(table.Label(signature, column) - SignatureTable.Absent);
            }
        }

        writer.WriteIndices(problem.Vertices.SignatureOf);
        writer.WriteIndices(problem.Vertices.Weights);
    });

    public static SearchProblem UnpackEnsemble(Parcel parcel) => parcel.Unpack((ref reader) =>
    {
        int denominator = reader.ReadIndex(Objective.FinestShare + 1), numerator = reader.ReadIndex(denominator);
        int[] largest = reader.ReadIndices(int.MaxValue);
        if (numerator == 0 || largest.Length is 0 or > Ensemble.MaxPartitions)
        {
            throw new InvalidDataException("the objective is impossible");
        }

        var table = new SignatureTable(reader.ReadCount(largest.Length), largest);
        int[] row = new int[largest.Length];
        for (int signature = 0; signature < table.Count; signature++)
        {
            for (int column = 0; column < row.Length; column++)
            {
                row[column] = reader.ReadIndex(largest[column] + 2) + SignatureTable.Absent;
            }

            table.SetRow(signature, row);
        }

        int[] signatureOf = reader.ReadIndices(table.Count),
            weights = reader.ReadIndices(int.MaxValue, signatureOf.Length);
        return weights.Contains(0)
            ? throw new InvalidDataException("a vertex has no weight")
            : new LabelProblem(
                new WeightedVertices(table, signatureOf, weights), new Objective(numerator, denominator, row.Length));
    });

    public static Parcel PackSnapshot(Communities snapshot) =>
        Parcel.Pack((ref writer) => writer.WriteIndices(snapshot.Membership));

    public static Communities UnpackSnapshot(Parcel parcel, WeightedVertices vertices, Parallelism? threads = null) =>
        new(vertices, parcel.Unpack((ref reader) => reader.ReadIndices(vertices.Count, vertices.Count)), threads);

    public static Parcel PackChanges(Move[] moves) => Parcel.Pack((ref writer) =>
    {
        writer.Write(moves.Length);
        foreach (Move move in moves)
        {
            writer.Write(move.Vertex);
            writer.Write(move.Target);
        }
    });

    public static Move[] UnpackChanges(Parcel parcel, int vertexCount) => parcel.Unpack((ref reader) =>
    {
        var moves = new Move[reader.ReadCount(2)];
        foreach (ref Move move in moves.AsSpan())
        {
            move = new Move(reader.ReadIndex(vertexCount), reader.ReadIndex(vertexCount));
        }

        return moves;
    });

    /// <summary>Vertices go as steps from the one before, which mostly take a byte.</summary>
    public static Parcel PackProposals(Proposal[] proposals) => Parcel.Pack((ref writer) =>
    {
        writer.Write(proposals.Length);
        int next = 0;
        foreach (Proposal proposal in proposals)
        {
            writer.Write(proposal.Vertex - next);
            writer.Write(proposal.Target - Proposal.Alone);
            writer.Write(proposal.Gain);
            next = proposal.Vertex + 1;
        }
    });

    public static Proposal[] UnpackProposals(
        Parcel parcel, VertexRange range, int vertexCount) => parcel.Unpack((ref reader) =>
    {
        var proposals = new Proposal[reader.ReadCount(3)];
        int next = 0;
        foreach (ref Proposal proposal in proposals.AsSpan())
        {
            proposal = new Proposal(
                next + reader.ReadIndex(range.End - next), reader.ReadIndex(vertexCount + 1) + Proposal.Alone,
                reader.ReadInt64());
            next = proposal.Vertex >= range.Start && proposal.Gain > 0
                ? proposal.Vertex + 1
                : throw new InvalidDataException($"vertex {proposal.Vertex} is not the sender's, or gains nothing");
        }

        return proposals;
    });
}
