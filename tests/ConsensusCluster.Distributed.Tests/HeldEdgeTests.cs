using Akka.Actor;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;
using CsCheck;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>Entities that hold the graph, against the same job in one process.</summary>
public sealed class HeldEdgeTests : ActorTest
{
    private const int N = 900;

    // The only search with every kind of step: twins, a creeping path, two halves to merge, and small communities.
    private static readonly (int U, int V)[] Edges =
    [
        .. Enumerable.Range(1, N - 1).Where(vertex => vertex != 700).Select(vertex => (vertex - 1, vertex)),
        .. Enumerable.Range(400, 300).Select(vertex => (vertex, 400 + (vertex * 7 % 300))),
        .. Enumerable.Range(700, 200).Select(vertex => (vertex, 400 + (vertex * 11 % 500))),
    ];

    private static readonly NamedInput[] Inputs =
    [
        .. Enumerable.Range(0, 5)
            .Select(input => new NamedInput(
                $"{input}", Partition.FromLabels([.. Enumerable.Range(0, N).Select(vertex => vertex switch
        {
            < 400 => input == 0 ? vertex % 3 : 0,
            < 700 => input < 2 && vertex < 550 ? 3 : 4,
            _ => vertex / 2,
        })]))),
    ];

    private static readonly PipelineOptions Options = new() { MinSize = 3, Halves = true };

    private readonly TempFolder folder = new();
    private readonly EventRecorder log = new();

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 3)]
    [InlineData(40, 5)]
    public void EveryStepGivesWhatOneProcessGives(int shards, int holders)
    {
        PipelineResult result = AssertSameResult(Start(shards, holders), Graph.FromEdges(N, Edges));

        Assert.Contains(result.Main.RoundReports, round => round.Merges > 0);
        Assert.True(result.Main.Rounds > MedianSearch.FirstRoundWithFollowers);
        Assert.NotEqual(0, result.Main.Absorption!.MovedVertices);
        Assert.Equal(result.EdgeCount, result.EdgeWork.Where(work => work.Step == "load").Sum(work => work.Edges));
    }

    [Theory]
    [InlineData("Gather 1")]
    [InlineData("Sort 1")]
    [InlineData("FirstTwins 1")]
    [InlineData("OtherTwins 1")]
    [InlineData("Scatter 1")]
    [InlineData("Gather 2")]
    [InlineData("Sort 2")]
    [InlineData("Moves 3")]
    [InlineData("FollowerLinks 1")]
    [InlineData("MergeEvidence 1")]
    [InlineData("LinksOfSmall 1")]
    [InlineData("Sample 1")]
    public void ANodeThatIsLostInAnyStepHasItsEdgesMadeAgain(string step)
    {
        AssertSameResult(Start(4, 4, lostAt: step), Graph.FromEdges(N, Edges));

        // The first wave has nothing before it to lose.
        Assert.Equal(step == "Gather 1" ? 0 : 1, log.Named("rebuilding").Length);
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData("Gather 1", 2)]
    [InlineData("Moves 3", 2)]
    [InlineData("Weigh 1", 2)]
    public void WorkersReadTheFileThemselves(string? lostAt, int readings)
    {
        using StreamedGraph graph = Stream(folder.Write("g.mtx", Matrix(Edges)));

        AssertSameResult(Start(4, 4, lostAt, folder.Root), graph);

        Assert.Equal(Enumerable.Repeat(2, readings), log.Field<int>("loading", "readers"));
        Assert.Empty(log.Named("note"));
    }

    [Fact]
    public void AWorkersCopyThatDiffersInOneEdgeIsNotUsed()
    {
        using var copy = new TempFolder();
        (int, int)[] many = [.. Enumerable.Repeat(Edges, 100).SelectMany(edges => edges)], changed = [.. many];
        changed[(Edges.Length * 37) + 300] = (300, 800);
        copy.Write("g.mtx", Matrix(changed));
        using StreamedGraph graph = Stream(folder.Write("g.mtx", Matrix(many)));

        AssertSameResult(Start(4, 4, data: copy.Root), graph);

        Assert.EndsWith("copy of the graph differs from the coordinator's", Assert.Single(log.Named("note")));
    }

    [Fact]
    public void PartitionsUnrelatedToTheEdgesGetTheirWarningOnWorkersToo()
    {
        NamedInput[] scattered = [new("scattered", Partition.FromLabels([.. Enumerable.Range(0, N).Select(Scatter)]))];
        using StreamedGraph graph = Stream(folder.Write("g.mtx", Matrix(Edges)));

        Assert.Contains(EdgeFit.Warning, ConsensusPipeline.Run(graph, scattered, host: Start(4, 3)).Warnings);

        static int Scatter(int vertex) => (int)(BitHash.Scramble((ulong)vertex) % 4);
    }

    [Theory]
    [InlineData(null, 0)]
    [InlineData("Moves 3", 1)]
    public void NodesThatHaveTheWholeGraphAreSentNoEdges(string? lostAt, int sendings)
    {
        var graph = Graph.FromEdges(N, Edges);

        // The node that takes a lost one's place has made no runs.
        AssertSameResult(Start(5, 3, lostAt, madeRunsOn: graph), graph);

        Assert.Equal(sendings, log.Named("loading").Length);
        Assert.Equal(0, log.Field<long>("loaded", "bytes")[0]);
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(7, null)]
    [InlineData(4, "FindNeighbours 1")]
    [InlineData(4, "FindNeighbours 2")]
    public void EntitiesFindTheNeighboursThatOneProcessFinds(int shards, string? lostAt)
    {
        var sample = new SamplePoints(5000) { Options = new() { Neighbours = 9, Metric = PointMetric.Cosine } };

        sample.AssertJoinedBy(Start(shards, 1, lostAt));

        Assert.Equal(5000, log.Field<int>("neighbour_round", "points")[^1]);
        Assert.InRange(log.Field<int>("searched", "points").Sum(), 5000, 2 * 5000);
        Assert.Equal(log.Field<int>("neighbour_round", "round"), log.Field<int>("barrier", "round"));
    }

    [Theory]
    [InlineData(null, true)]
    [InlineData("FindNeighbours 1", false)]
    public void TheCoordinatorSendsThePointsOnceUnlessAStripeIsLost(string? lostAt, bool isSentOnce)
    {
        new SamplePoints(1100, features: 250).AssertJoinedBy(Start(4, 4, lostAt));

        Assert.Equal(["points", "points"], log.Field<string>("fetched", "cargo"));
        Assert.Equal(isSentOnce, log.Field<long>("barrier", "bytes_sent").Sum() == 0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AFaultyLineIsNamedWhoeverReadsIt(bool onWorkers)
    {
        string path =
            folder.Write("g.mtx", Matrix(Edges).Replace("\n801 802\n", "\n801 x\n", StringComparison.Ordinal));
        using StreamedGraph graph = Stream(path);
        string expected =
            Assert.Throws<InputException>(() => InputLoader.Load(new InputRequest { Graph = path })).Message;

        JobHost host = Start(4, 4, data: onWorkers ? folder.Root : null);

        Assert.Equal(
            expected, Assert.Throws<InputException>(() => ConsensusPipeline.Run(graph, Inputs, host: host)).Message);
    }

    [Fact]
    public void ACheckpointFromWorkersResumesInOneProcess()
    {
        var graph = Graph.FromEdges(N, Edges);
        ConsensusPipeline.Run(
            graph, Inputs, new() { Search = new() { MaxRounds = 12 } }, Start(4, 4).WithCheckpoints(folder.Root));

        GroupConsensus resumed =
            ConsensusPipeline.Run(graph, Inputs, host: JobHost.InProcess().WithCheckpoints(folder.Root)).Main;

        Assert.Equal(13, resumed.RoundReports[0].Round);
        Assert.Equal(ConsensusPipeline.Run(graph, Inputs).Main.Partition, resumed.Partition);
    }

    [Fact]
    public void PackedEdgesComeBackAndDamagedOnesAreRefused() => Gen.Select(Gen.Int[0, 9], Gen.Int[0, int.MaxValue - 1])
        .Array[1, 30_000].Sample(
        arcs =>
        {
            var writer = new ArcWriter();
            Array.ForEach(arcs, arc => writer.Add(arc.Item1, arc.Item2));
            List<byte[]> chunks = writer.Finish();
            var rows = new RowCollector(weighted: false);
            chunks.ForEach(chunk => ArcWriter.Read(chunk, 10, int.MaxValue, rows));
            AdjacencyRows read = RowSorter.Sort(10, [rows], default);

            Assert.Equal(
                arcs.Distinct().Order(),
                Enumerable.Range(0, 10).SelectMany(row => read[row].ToArray().Select(target => (row, target))));
            Assert.All(chunks, chunk => Assert.InRange(chunk.Length, 1, Parcel.ChunkSize));
            Assert.Throws<InvalidDataException>(() => ArcWriter.Read(chunks[0], 10, arcs[0].Item2, rows));
            Assert.Throws<InvalidDataException>(() => ArcWriter.Read([.. chunks[0], 0x80], 10, int.MaxValue, rows));
        },
        seed: "0000HeldEdge1",
        iter: 20);

    protected override void AfterAll() => folder.Dispose();

    private static string Matrix((int U, int V)[] edges) =>
        $"%%MatrixMarket matrix coordinate pattern general\n{N} {N} {edges.Length}\n"
        + string.Concat(edges.Select(edge => $"{edge.U + 1} {edge.V + 1}\n"));

    private static PipelineResult AssertSameResult(JobHost host, EdgeSource graph)
    {
        PipelineResult expected = ConsensusPipeline.Run(Graph.FromEdges(N, Edges), Inputs, Options);
        PipelineResult actual = ConsensusPipeline.Run(graph, Inputs, Options, host);
        Assert.Equal((expected.Main.Partition, expected.EdgeCount), (actual.Main.Partition, actual.EdgeCount));
        Assert.Equal(expected.Halves, actual.Halves);
        Assert.Equal(expected.Findings.Select(each => each.Text), actual.Findings.Select(each => each.Text));
        Assert.Equal(expected.Main.Shape.Census!.Weights.Links, actual.Main.Shape.Census!.Weights.Links);
        Assert.Equal(
            expected.Main.RoundReports.Select(round => (round.Proposed, round.Applied, round.TotalDistance)),
            actual.Main.RoundReports.Select(round => (round.Proposed, round.Applied, round.TotalDistance)));
        return actual;
    }

    private StreamedGraph Stream(string path)
    {
        string partition = folder.Write("all.soln", string.Join(' ', Enumerable.Range(0, N)) + "\n");
        var request = new InputRequest { Graph = path, Partitions = [partition], StreamEdges = true };
        return (StreamedGraph)InputLoader.Load(request).Edges!;
    }

    // Two nodes. The second is replaced by an empty one when the first entity gets the n-th step of a kind, as in
    // "Sort 2".
    private ActorHost Start(
        int shards, int holders, string? lostAt = null, string? data = null, Graph? madeRunsOn = null)
    {
        NodeOptions options = OptionsWith("resend-interval = 1h") with { DataFolder = data, Log = log.Write };
        var entities = new IActorRef[shards];
        HashSet<(string Kind, long Step)> seen = [];
        IActorRef? region = null;
        region = new Relay(Sys, (message, sender) =>
        {
            string? kind = message switch
            {
                EdgeTask task => task.Kind.ToString(),
                Propose propose => propose.Question.ToString(),
                FindNeighbours => nameof(FindNeighbours),
                _ => null,
            };
            if (kind is not null && seen.Add((kind, ((IAssignment)message).Step))
                && lostAt == $"{kind} {seen.Count(step => step.Kind == kind)}")
            {
                StartNode(1, null);
            }

            entities[Relay.EntityOf(message)].Tell(OverTheWire(message), sender);
        });
        StartNode(0, madeRunsOn);
        StartNode(1, madeRunsOn);
        return new ActorHost(Spawn(() => new Coordinator(region, options)), options, shards, holders);

        void StartNode(int node, Graph? graph)
        {
            var whole = new WholeGraph();
            if (graph is not null)
            {
                whole.Keep(Names.Of(graph), graph);
            }

            var executor = new AssignmentExecutor(options, $"node {node}", () => region!, whole);
            for (int index = node; index < shards; index += 2)
            {
                entities[index] = Spawn(() => new RangeWorker(executor));
            }
        }
    }
}
