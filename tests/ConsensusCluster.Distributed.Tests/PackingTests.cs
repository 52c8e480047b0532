using System.Buffers;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

public sealed class PackingTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1021)]
    [InlineData(Parcel.ChunkSize - 3)]
    [InlineData(Parcel.ChunkSize - 2)]
    [InlineData(7 * Parcel.ChunkSize)]
    public void AParcelIsCutIntoChunksThatFitAMessage(int length)
    {
        byte[] bytes = new byte[length];
        new Random(length).NextBytes(bytes);

        List<byte[]> chunks = ChunksOf(Parcel.Pack((ref writer) => writer.Write(bytes)));

        Assert.All(chunks, chunk => Assert.InRange(chunk.Length, 1, Parcel.ChunkSize));
        Assert.Equal(bytes, new Parcel(chunks).Unpack((ref reader) => reader.ReadBytes()!.Value.ToArray()));
    }

    [Fact]
    public void AWeightedGraphOfSeveralBlocksSurvives()
    {
        var data = new NoisyEnsemble(2 * AdjacencyRows.BlockSize + 5);
        var builder = new GraphBuilder(weighted: true);
        Array.ForEach(data.Edges, edge => builder.Add(edge.U, edge.V, 0.1f + edge.U));
        Graph graph = builder.Build(data.VertexCount + 3),
            copy = GraphPacking.UnpackGraph(GraphPacking.PackGraph(graph));

        Assert.Equal((graph.VertexCount, graph.EdgeCount), (copy.VertexCount, copy.EdgeCount));
        Assert.All(Enumerable.Range(0, graph.VertexCount), vertex =>
        {
            Assert.Equal(graph.EarlierNeighbours(vertex), copy.EarlierNeighbours(vertex));
            Assert.Equal(graph.EarlierWeights(vertex), copy.EarlierWeights(vertex));
        });
    }

    [Theory]
    [InlineData(9, 0, 1)]
    [InlineData(20, 0, 1)]
    [InlineData(10, 30, 1)]
    [InlineData(10, -2, 1)]
    [InlineData(10, 0, 0)]
    public void AProposalMustBeTheSendersAndPossible(
        int vertex, int target, long gain) => Assert.Throws<InvalidDataException>(() =>
        SearchPacking.UnpackProposals(
            SearchPacking.PackProposals([new Proposal(vertex, target, gain)]), new VertexRange(10, 20), 30));

    [Fact]
    public void AFalseCountClaimsNoMemory()
    {
        var counted = Parcel.Pack((ref writer) => writer.Write(int.MaxValue - 1));
        var listed = Parcel.Pack((ref writer) => writer.WriteArrayHeader(int.MaxValue - 1));

        Assert.Throws<InvalidDataException>(() => SearchPacking.UnpackChanges(counted, 10));
        Assert.Throws<InvalidDataException>(() => RunPacking.Unpack(listed, 10));
    }

    [Fact]
    public void DamageIsRefusedOrLeavesEveryIndexInRange()
    {
        var sample = new Sample(150);
        MedianSearch search = sample.NewSearch();
        SearchProblem problem = search.Problem;
        var range = new VertexRange(20, 90);
        int count = problem.Vertices.Count, refused = 0;
        (Parcel Parcel, Action<Parcel> Use)[] kinds =
        [
            (SearchPacking.PackEnsemble(problem), parcel => SearchPacking.UnpackSnapshot(
                SearchPacking.PackSnapshot(search.Snapshot), SearchPacking.UnpackEnsemble(parcel).Vertices)),
            (EdgePacking.PackFolding(TwinFolding.Of(sample.Ensemble.Signatures, problem.Objective)),
                parcel => EdgePacking.UnpackFolding(parcel, 150).FirstTwins(EdgeShare.Whole(sample.Graph), default)),
            (SearchPacking.PackSnapshot(search.Snapshot), parcel =>
                SearchPacking.UnpackSnapshot(parcel, problem.Vertices)),
            (SearchPacking.PackChanges([new(1, 2), new(3, 4)]), parcel =>
                search.Snapshot.Apply(SearchPacking.UnpackChanges(parcel, count))),
            (SearchPacking.PackProposals([new(21, 2, 5), new(80, 4, 1)]), parcel =>
                search.Validate(SearchPacking.UnpackProposals(parcel, range, count))),
            (PointPacking.PackRows([new([3, 1], [0, 2, 0, 3], [1, 2, 3, 4], [7])]), parcel =>
                new NeighbourResult(4, 2).Store(PointPacking.UnpackRows(parcel, 1, 4, 2)[0])),
            (GraphPacking.PackGraph(Sample.Small.Graph), parcel =>
                GraphPacking.UnpackGraph(parcel).BothDirections(new Parallelism(1))),
        ];
        var random = new Random(1);
        for (int trial = 0; trial < 1200; trial++)
        {
            (Parcel parcel, Action<Parcel> use) = kinds[trial % kinds.Length];
            byte[] bytes = [.. ChunksOf(parcel).Single()];
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            Exception? error = Record.Exception(() => use(new Parcel([bytes])));
            Assert.True(error is null or InvalidDataException, $"trial {trial}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 300, 1200);
    }

    private static List<byte[]> ChunksOf(Parcel parcel) =>
        [.. Enumerable.Range(0, 100).Select(index => parcel.Answer(new Fetch(0, ParcelKind.Result, 0, index)))
            .OfType<Chunk>().Select(chunk => chunk.Bytes)];
}
