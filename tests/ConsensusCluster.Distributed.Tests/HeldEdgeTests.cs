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
    public void ANodeThatIsLostInAnyStepHasItsEdgesMadeAgain(string step)
    {
        AssertSameResult(Start(4, 4, lostAt: step), Graph.FromEdges(N, Edges));

        // The first wave has nothing before it to lose.
        Assert.Equal(step == "Gather 1" ? 0 : 1, log.Named("rebuilding").Length);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("Gather 1")]
    [InlineData("Moves 3")]
    public void WorkersReadTheFileThemselves(string? lostAt)
    {
        using StreamedGraph graph = Stream(folder.Write("g.mtx", Matrix(Edges)));

        AssertSameResult(Start(4, 4, lostAt, folder.Root), graph);

        Assert.All(log.Named("loading"), line => Assert.EndsWith("workers reading the file", line));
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

        Assert.NotEmpty(log.Named("note"));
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
        Assert.Equal(
            expected.Main.RoundReports.Select(round => (round.Proposed, round.Applied, round.TotalDistance)),
            actual.Main.RoundReports.Select(round => (round.Proposed, round.Applied, round.TotalDistance)));
        return actual;
    }

    private StreamedGraph Stream(string path)
    {
        string partition = folder.Write("all.soln", string.Join(' ', Enumerable.Range(0, N)) + "\n");
        return (StreamedGraph)InputLoader.Load(new InputRequest
        {
            Graph =
            path,
            Partitions = [partition],
            StreamEdges = true
        }).Edges!;
    }

    // Two nodes. The second is replaced by an empty one when the first entity gets the n-th step of a kind, as in "Sort
    // 2".
    private ActorHost Start(int shards, int holders, string? lostAt = null, string? data = null)
    {
        NodeOptions options = OptionsWith("resend-interval = 1h") with { DataFolder = data, Log = log.Write };
        var entities = new IActorRef[shards];
        HashSet<(string Kind, long Step)> seen = [];
        IActorRef? region = null;
        region = new Relay(Sys, (message, sender) =>
        {
            string? kind = (message as EdgeTask)?.Kind.ToString() ?? (message as Propose)?.Question.ToString();
            if (kind is not null && seen.Add((kind, ((IAssignment)message).Step))
                && lostAt == $"{kind} {seen.Count(step => step.Kind == kind)}")
            {
                StartNode(1);
            }

            entities[Relay.EntityOf(message)].Tell(OverTheWire(message), sender);
        });
        StartNode(0);
        StartNode(1);
        return new ActorHost(Spawn(() => new Coordinator(region, options)), options, shards, holders);

        void StartNode(int node)
        {
            var executor = new AssignmentExecutor(options, $"node {node}", () => region!);
            for (int index = node; index < shards; index += 2)
            {
                entities[index] = Spawn(() => new RangeWorker(executor));
            }
        }
    }
}
