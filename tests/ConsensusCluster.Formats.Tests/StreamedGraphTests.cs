using System.Collections.Concurrent;
using System.IO.Compression;
using System.IO.Pipes;
using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

/// <summary>Streamed and parted readings, each against the reading into memory.</summary>
public sealed class StreamedGraphTests : Inputs
{
    private static readonly Parallelism Threads = new(3);

    public static TheoryData<string, string> NumericFiles => new()
    {
        { Matrix, "0 1 2\n3 4 5\n" },
        { "\uFEFF" + Matrix.Replace("\n", "\r\n", StringComparison.Ordinal).TrimEnd(), "1 2 3\n4 5 6\n" },
        { "%%MatrixMarket matrix coordinate real general\n3 3 4\n1 2 1\n% c\n2 3 0\n3 1 -2\n3 3 1\n", "0 1\n2\n" },
        { "from,to\n10,20\n20,10\n#x,10\n20,70\n", "10 20 30\n70 80\n" },
        { "0 1\n1 2\n4 5\n", "a\na\na\nb\nb\nb\n" },
        { "1 2\r2 3\r3 4\r", "1 2\n3 4\n" },
        { "w,target,source\n5,1,2\n-1,2,3\n", "1 2\n3\n" },
    };

    [Fact]
    public void EveryFormatStreamsTheGraphThatItLoads()
    {
        var sample = new RandomCase(5, 300);
        string cells = Folder.PathOf("cells.h5ad");
        sample.WriteAnnData(cells);
        string[] graphs = [cells, .. sample.Graphs().Select(file => Save(file.Key, file.Value))];
        foreach (string graph in graphs.Concat([.. graphs.Select(Zip)]))
        {
            bool numeric = graph.Contains("numbers", StringComparison.Ordinal);
            bool named = graph.Contains("names.csv", StringComparison.Ordinal);
            foreach (string partition in (string[])[numeric ? "clusters" : "named.csv", named ? "named.txt" : "labels"])
            {
                var request = new InputRequest
                {
                    Graph = graph,
                    Partitions = [Save(partition, sample.Partitions()[partition])]
                };
                using StreamedGraph streamed = Stream(request, out LoadedInputs inputs);
                LoadedInputs plain = InputLoader.Load(request);
                AssertSame(plain, inputs, Collect(streamed.Order, handlers => streamed.ReadEdges(handlers, Threads)));
                Assert.Equal(Edges(plain),
                    Edges(new LoadedInputs { Graph = streamed.Load(Threads), Ids = inputs.Ids }));
                Assert.Equal(Path.GetFileName(graph) is "numbers.txt" or "g.mtx", streamed.FileParts is not null);
            }
        }
    }

    [Theory]
    [InlineData("a pp b c\nb pd c\nd\n", "a b\nc d\n")]
    [InlineData(",a,b,c\na,0,1,0\nb,1,0,2\nc,0,2,0\n", "c b\na\n")]
    [InlineData("0 1 1\n1 0 0\n1 0 0\n", "0 1\n2\n")]
    [InlineData("% bip\n1 1\n1 2\n2 2\n", "left:1 right:1\nleft:2 right:2\n")]
    [InlineData("id,node1,node2,note\n1,a,b,\"x\ny\"\n2,b,c,z\n", "a b\nc\n")]
    [InlineData("a b {}\nb c {'weight': 2}\n", "a b\nc\n")]
    [InlineData("*Vertices\n4 a\n9 b\n2 c\n*Links\n4 9\n9 2\n", "a b\nc\n")]
    public void EveryLayoutStreamsTheGraphThatItLoads(string graph, string partition)
    {
        InputRequest request = Request(graph, partition) with { KeepWeights = false };
        using StreamedGraph streamed = Stream(request, out LoadedInputs inputs);
        AssertSame(InputLoader.Load(request), inputs,
            Collect(streamed.Order, handlers => streamed.ReadEdges(handlers, Threads)));
    }

    [Theory]
    [MemberData(nameof(NumericFiles))]
    public void AnyNumberOfPartsGivesTheGraphAndNotesOfOneReading(string graph, string partition)
    {
        foreach (NegativeEdges negative in Enum.GetValues<NegativeEdges>())
        {
            InputRequest request = Request(graph, partition) with { KeepWeights = false, Negative = negative };
            foreach (int parts in (int[])[1, 2, 3, 7, 100])
            {
                using StreamedGraph streamed = Stream(request, out LoadedInputs inputs);
                Assert.True(ReadInParts(streamed, Folder.Root, parts, out Graph read));
                AssertSame(InputLoader.Load(request), inputs, read);
            }
        }
    }

    [Theory]
    [InlineData(Matrix + "1 x\n")]
    [InlineData(Matrix + "1 3\n")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n6 6 3\n1 2\n2 3\n3 9\n")]
    [InlineData("0 1\n1 2\n2 3\n3 4\n4\n")]
    [InlineData("0 1\n1 2\n2 3\n3 9\n4 8\n")]
    public void AFaultIsWordedAsInMemory(string graph)
    {
        InputRequest request = Request(graph, "0 1 2\n3 4 5\n");
        string expected = Assert.Throws<InputException>(() => InputLoader.Load(request)).Message;
        using StreamedGraph streamed = Stream(request, out _);
        Assert.Equal(expected, Assert.Throws<InputException>(() =>
            streamed.ReadEdges(() => _ => { }, Threads)).Message);
        Assert.Equal(expected, Assert.Throws<InputException>(() =>
            ReadInParts(streamed, Folder.Root, 3, out _)).Message);
    }

    [Theory]
    [InlineData((byte)'1')]
    [InlineData((byte)'x')]
    public void ACopyThatDiffersInOneEdgeIsFoundOut(byte letter)
    {
        byte[] text = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("0 2\n", 50_000)));
        using StreamedGraph streamed = Stream(Request(null, "0 1\n2\n") with { Graph = Save("g.txt", text) }, out _);
        string mount = Directory.CreateDirectory(Folder.PathOf("mount")).FullName;
        Save("mount/g.txt", text);
        Assert.True(ReadInParts(streamed, mount, 4, out _));

        // This lies between the windows that are sampled.
        text[6000] = letter;
        Save("mount/g.txt", text);
        Assert.False(ReadInParts(streamed, mount, 4, out _));

        text[0] = letter;
        Save("mount/g.txt", text);
        Assert.Null(EdgeFileParts.TryOpen(streamed.FileParts!.Describe(), mount, out string whyNot));
        Assert.Contains("differs from the coordinator's", whyNot, StringComparison.Ordinal);
    }

    [Fact]
    public void AWorkerKeepsToItsFolder()
    {
        using StreamedGraph streamed = Stream(Request(Matrix, "0 1 2\n3 4 5\n"), out _);
        byte[] description = streamed.FileParts!.Describe();
        string data = Directory.CreateDirectory(Folder.PathOf("data")).FullName;
        Assert.Null(EdgeFileParts.TryOpen(description, data, out string whyNot));
        Assert.Contains("is not under", whyNot, StringComparison.Ordinal);

        File.CreateSymbolicLink(Path.Join(data, "g"), "../g");
        Assert.Empty(DataFolder.Candidates(data, "/../g"));
        Assert.Null(EdgeFileParts.TryOpen(description, data, out _));

        File.Delete(Path.Join(data, "g"));
        File.CreateSymbolicLink(Path.Join(data, "g"), Save("data/copy", Matrix));
        Assert.True(ReadInParts(streamed, Directory.CreateSymbolicLink(Folder.PathOf("link"), data).FullName, 2,
            out _));
        Assert.All(Enumerable.Range(0, description.Length), length =>
            Assert.Null(EdgeFileParts.TryOpen(description[..length], data, out _)));
    }

    [Theory]
    [InlineData("0 1\n1 2\n0 2\n")]
    [InlineData("0 1\n0 2\n")]
    public void AFileThatChangesIsRefused(string changed)
    {
        InputRequest request = Request("0 1\n1 2\n", "0 1\n2\n");
        var written = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        File.SetLastWriteTimeUtc(request.Graph!, written);
        using StreamedGraph streamed = Stream(request, out _);
        streamed.ReadEdges(() => _ => { }, Threads);
        File.SetLastWriteTimeUtc(Save("g", changed), written);
        InputException error = Assert.Throws<InputException>(() => streamed.ReadEdges(() => _ => { }, Threads));
        Assert.Contains("the file changed", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void APipeCanBeReadTwice()
    {
        using var pipe = new AnonymousPipeServerStream(PipeDirection.Out);
        string path = $"/dev/fd/{pipe.GetClientHandleAsString()}";
        pipe.Write(Encoding.ASCII.GetBytes(Matrix));
        pipe.SafePipeHandle.Close();
        using StreamedGraph streamed = Stream(Request(null, "0 1 2\n3 4 5\n") with { Graph = path }, out _);
        pipe.DisposeLocalCopyOfClientHandle();
        Assert.Null(streamed.FileParts);
        Assert.Equal((7, 7), (streamed.Load(Threads).EdgeCount, streamed.Load(Threads).EdgeCount));
    }

    [Fact]
    public void ARefusalSaysHowManyWorkersWouldDo()
    {
        var request = new InputRequest { MemoryLimit = 450_000_000 };
        InputException error = Assert.Throws<InputException>(() =>
            Limits.CheckSize(request, "g", 0, 1_000_000, 80_000_000, 16));
        int workers = new MemoryEstimate(1_000_000, 80_000_000, 16).WorkersNeeded(450_000_000)!.Value;
        Assert.EndsWith($"with --listen, {workers} workers of this size would do", error.Message,
            StringComparison.Ordinal);
        Assert.Null(Record.Exception(() =>
            Limits.CheckSize(request with { StreamEdges = true }, "g", 0, 1_000_000, 80_000_000, 16)));
    }

    private static StreamedGraph Stream(InputRequest request, out LoadedInputs inputs)
    {
        inputs = InputLoader.Load(request with { StreamEdges = true });
        Assert.Null(inputs.Graph);
        return Assert.IsType<StreamedGraph>(inputs.Edges);
    }

    private static Graph Collect(int vertexCount, Action<Func<EdgeHandler>> read)
    {
        var all = new ConcurrentBag<Edge[]>();
        read(() => edges => all.Add(edges.ToArray()));
        return Graph.FromEdges(vertexCount, all.SelectMany(edges => edges).Select(edge => (edge.U, edge.V)));
    }

    private static bool ReadInParts(StreamedGraph streamed, string folder, int count, out Graph graph)
    {
        using EdgeFileParts? parts = EdgeFileParts.TryOpen(streamed.FileParts!.Describe(), folder, out string whyNot);
        Assert.True(parts is not null, whyNot);
        List<byte[]> summaries = [];
        graph = Collect(streamed.Order, handlers =>
            summaries.AddRange(Enumerable.Range(0, count).Select(part =>
                parts.ReadPart(part, count, handlers, Threads))));
        return streamed.FileParts.Conclude(summaries, Threads);
    }

    private static void AssertSame(LoadedInputs plain, LoadedInputs streamed, Graph read)
    {
        Assert.Equal(RowIds(plain), RowIds(streamed));
        Assert.Equal(Rows(plain.Graph!), Rows(read));
        Assert.Equal(plain.Notes.Order(),
            streamed.Notes.Concat(((StreamedGraph)streamed.Edges!).NotesAfterReading(read.EdgeCount)).Order());
    }

    private static int[][] Rows(Graph graph) =>
        [.. Enumerable.Range(0, graph.VertexCount).Select(vertex => graph.EarlierNeighbours(vertex).ToArray())];

    private string Zip(string path)
    {
        using var zip = new GZipStream(File.Create(Folder.PathOf(Path.GetFileName(path) + ".gz")),
            CompressionLevel.Fastest);
        zip.Write(File.ReadAllBytes(path));
        return path + ".gz";
    }
}
