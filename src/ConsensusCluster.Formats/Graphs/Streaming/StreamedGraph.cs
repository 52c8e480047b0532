using System.ComponentModel;
using System.Runtime.ExceptionServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// A graph whose edges stay in their file, which is read each time that they are needed. A fault in the edges is
/// therefore an <see cref="InputException"/> of the job that reads them, and so is a file that changes meanwhile.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StreamedGraph : EdgeSource, IDisposable
{
    private readonly HeldFile file;
    private readonly GraphFile graph;
    private readonly InputRequest request;
    private readonly EdgePass pass;
    private readonly int[]? map;
    private readonly Lock gate = new();
    private ulong? firstHash;
    private (EdgeCounts Counts, List<Finding> Findings)? lastReading;

    internal StreamedGraph(HeldFile file, GraphFile graph, InputRequest request, EdgePass pass, int vertexCount,
        int[]? map)
    {
        (this.file, this.graph, this.request, this.pass, this.map) = (file, graph, request, pass, map);
        Order = vertexCount;
        FileParts = file.FullPath is null || graph.Lines is null ? null
            : new EdgeFileParts(file, graph.Lines, WeightRules.Of(request), map, this);
    }

    /// <summary>The file in parts that workers can read themselves; null unless it is plain lines of numbers.</summary>
    internal override IEdgeParts? FileParts { get; }

    internal override int Order { get; }

    internal override long ExpectedEdges => graph.ExpectedEdges;

    /// <summary>
    /// What the user should know about the edges, a line each. It is empty until they have been read.
    /// </summary>
    /// <param name="distinctEdges">The number of edges without repeats and self-loops.</param>
    public IReadOnlyList<string> NotesAfterReading(long distinctEdges) =>
        [.. FindingsAfterReading(distinctEdges).Select(finding => finding.Text)];

    /// <summary>Closes the file, and removes the copy of a pipe.</summary>
    public void Dispose() => file.Dispose();

    internal override IReadOnlyList<Finding> FindingsAfterReading(long distinctEdges)
    {
        lock (gate)
        {
            List<Finding> findings = [.. lastReading?.Findings ?? []];
            lastReading?.Counts.Report(graph, request, distinctEdges, findings);
            return findings;
        }
    }

    internal override void ReadEdges(Func<EdgeHandler> handlerForThread, Parallelism parallelism)
    {
        // A reader may take a handler's failure for a fault of the file.
        ExceptionDispatchInfo? failure = null;
        EdgeHandler Watched()
        {
            EdgeHandler handler = handlerForThread();
            return edges =>
            {
                try
                {
                    handler(edges);
                }
                catch (Exception error)
                {
                    failure ??= ExceptionDispatchInfo.Capture(error);
                    throw;
                }
            };
        }

        try
        {
            Read(EdgeSinks.Streaming(file.Name, WeightRules.Of(request), map, Watched), parallelism);
        }
        catch (InputException) when (failure is not null)
        {
            failure.Throw();
        }
    }

    internal override Graph Load(Parallelism parallelism)
    {
        var assembly = new GraphAssembly(file.Name, request with { Threads = parallelism.Threads });
        Read(assembly.Sinks, parallelism);
        return assembly.Build(Order, map);
    }

    /// <summary>Keeps what a whole reading found, here or on the workers.</summary>
    internal void Record(EdgeCounts counts, List<Finding> findings)
    {
        lock (gate)
        {
            lastReading = (counts, findings);
        }
    }

    private void Read(EdgeSinks sinks, Parallelism parallelism)
    {
        file.CheckUnchanged();
        FileSlice content = file.Slice(0, file.Length);
        List<Finding> findings = [];
        try
        {
            using ByteSource bytes = ByteSource.Open(file.Name, content);
            using var text = new TextInput(bytes, parallelism.Cancellation);
            pass(bytes, text, sinks, parallelism.Threads, findings);
        }
        catch (InputException)
        {
            file.CheckUnchanged();
            throw;
        }

        EdgeCounts counts = sinks.Finish();
        file.CheckUnchanged();
        lock (gate)
        {
            // A copy that keeps the length and the time of writing shows only here.
            if ((firstHash ??= content.Hash) != content.Hash)
            {
                throw file.Changed();
            }
        }

        Record(counts, findings);
    }
}
