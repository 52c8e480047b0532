using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// A plain Matrix Market or numeric edge file, in byte ranges that workers read from their own disks. The coordinator
/// describes the file, each worker reads parts and sums them up, and the coordinator concludes from the summaries.
/// </summary>
internal sealed class EdgeFileParts : IEdgeParts, IDisposable
{
    private const int Version = 1, LongestPath = 4096;

    private readonly HeldFile file;
    private readonly EdgeLines lines;
    private readonly WeightRules rules;
    private readonly int[]? map;

    // Only the coordinator has it.
    private readonly StreamedGraph? whole;

    internal EdgeFileParts(HeldFile file, EdgeLines lines, WeightRules rules, int[]? map, StreamedGraph? whole) =>
        (this.file, this.lines, this.rules, this.map, this.whole) = (file, lines, rules, map, whole);

    /// <summary>The bytes that the parts share: all but the header.</summary>
    public long Bytes => Math.Max(0, file.Length - lines.Offset);

    /// <summary>
    /// Opens, on a worker, the file that a coordinator described. It reads nothing outside the folder.
    /// </summary>
    public static EdgeFileParts? TryOpen(byte[] description, string dataFolder, out string whyNot)
    {
        if (Description.Parse(description) is not { } wanted)
        {
            whyNot = "the coordinator's description of its file is not valid";
            return null;
        }

        whyNot = Words.Printable($"{Path.GetFileName(wanted.Path)} is not under {dataFolder}");
        try
        {
            foreach (string path in DataFolder.Candidates(dataFolder, wanted.Path)
                .Union(DataFolder.Candidates(dataFolder, wanted.RealPath)))
            {
                // The length comes first: that of a named pipe is 0, and opening one would wait for a writer.
                HeldFile? file = new FileInfo(path).Length == wanted.Length ? HeldFile.Open(path, default) : null;
                if (file?.Length == wanted.Length && file.SampleHash() == wanted.SampleHash)
                {
                    whyNot = "";
                    return new EdgeFileParts(file, wanted.Lines, wanted.Rules, wanted.Map, null);
                }

                file?.Dispose();
                whyNot = Words.Printable($"{path} differs from the coordinator's file");
            }
        }
        catch (Exception error)
            when (error is InputException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            whyNot = Words.Printable($"the file under {dataFolder} cannot be read: {error.Message}");
        }

        return null;
    }

    /// <summary>
    /// All that a worker needs. It takes up to 8 bytes a vertex if ids are not the vertices' numbers.
    /// </summary>
    public byte[] Describe()
    {
        string path = file.FullPath!;
        return new Description(path, Links.Resolve(path), file.Length, file.SampleHash(), rules, lines, map).ToBytes();
    }

    /// <summary>Reads the lines that start in one of several equal ranges. A fault shows only in the summary.</summary>
    public byte[] ReadPart(int part, int partCount, Func<EdgeHandler> handlerForThread, Parallelism parallelism)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(part);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(part, partCount);
        try
        {
            FileSlice content = file.Slice(Start(part, partCount), Start(part + 1, partCount));
            using ByteSource bytes = ByteSource.Plain(file.Name, content);
            using var text = new TextInput(bytes, parallelism.Cancellation);
            EdgeSinks sinks = EdgeSinks.Streaming(file.Name, rules, map, handlerForThread);
            PartSummary summary = lines.ReadPart(text, sinks, parallelism.Threads);
            return (summary with { Counts = sinks.Finish(), Lines = text.Line, Hash = content.Hash }).ToBytes();
        }
        catch (InputException)
        {
            return new PartSummary { IsFaulty = true }.ToBytes();
        }
    }

    /// <summary>Checks the summaries of all parts, in order, against the coordinator's own file.</summary>
    /// <returns>Whether the workers read exactly the edges of that file. If not, theirs must be thrown away.</returns>
    /// <exception cref="InputException">The coordinator's file is faulty, or has changed.</exception>
    public bool Conclude(IReadOnlyList<byte[]> summaries, Parallelism parallelism)
    {
        ArgumentOutOfRangeException.ThrowIfZero(summaries.Count);
        StreamedGraph graph = whole ?? throw new InvalidOperationException("Only the coordinator concludes.");
        PartSummary[] parts = [.. summaries.Select(bytes =>
            PartSummary.FromBytes(bytes, lines.VertexCount)).OfType<PartSummary>()];
        if (parts.Length < summaries.Count)
        {
            return false;
        }

        List<Finding> findings = [];
        if (Array.Exists(parts, part => part.IsFaulty) || !lines.Conclude(file.Name, parts, findings))
        {
            // A plain reading words the fault and finds its true line. If it finds none, the fault was a worker's.
            graph.ReadEdges(() => _ => { }, parallelism);
            return false;
        }

        bool[] same = new bool[parts.Length];
        parallelism.For(parts.Length, part => same[part] =
            parts[part].Hash == file.Hash(Start(part, parts.Length), Start(part + 1, parts.Length),
                parallelism.Cancellation));
        file.CheckUnchanged();
        if (Array.IndexOf(same, false) >= 0)
        {
            return false;
        }

        graph.Record(parts.Aggregate(default(EdgeCounts), (counts, part) => counts + part.Counts), findings);
        return true;
    }

    /// <summary>Closes a worker's file. The coordinator's belongs to its <see cref="StreamedGraph"/>.</summary>
    public void Dispose()
    {
        if (whole is null)
        {
            file.Dispose();
        }
    }

    private long Start(int part, int partCount)
    {
        long share = (long)((Int128)Bytes * part / partCount), first = file.Length - Bytes;
        return share == 0 ? first : file.LineStart(first + share);
    }

    private sealed record Description(
        string Path, string RealPath, long Length, ulong SampleHash, WeightRules Rules, EdgeLines Lines, int[]? Map)
    {
        public static Description? Parse(byte[] bytes)
        {
            try
            {
                using var reader = new BinaryReader(new MemoryStream(bytes));
                if (reader.ReadInt32() != Version)
                {
                    return null;
                }

                var read = new Description(reader.ReadString(), reader.ReadString(), reader.ReadInt64(),
                    reader.ReadUInt64(),
                    new WeightRules(reader.ReadBoolean(), reader.ReadBoolean()), ReadLines(reader), null);
                read = reader.ReadBoolean()
                    ? read with { Map = reader.ReadCounts(read.Lines.VertexCount, Limits.Vertices) } : read;
                bool valid = read is { Length: > 0, Lines.Offset: >= 0 }
                    && Math.Max(read.Path.Length, read.RealPath.Length) <= LongestPath;
                return valid && reader.Remaining() == 0 ? read : null;
            }
            catch (Exception error) when (error is IOException or InvalidDataException or FormatException)
            {
                return null;
            }
        }

        public byte[] ToBytes()
        {
            var bytes = new MemoryStream();
            using var writer = new BinaryWriter(bytes);
            writer.Write(Version);
            writer.Write(Path);
            writer.Write(RealPath);
            writer.Write(Length);
            writer.Write(SampleHash);
            writer.Write(Rules.Keep);
            writer.Write(Rules.DropNegative);
            writer.Write(Lines.Offset);
            writer.Write(Lines is MatrixLines);
            Lines.Write(writer);
            writer.Write(Map is not null);
            Array.ForEach(Map ?? [], writer.Write);
            return bytes.ToArray();
        }

        private static EdgeLines ReadLines(BinaryReader reader)
        {
            long offset = reader.ReadInt64();
            return reader.ReadBoolean() ? MatrixLines.Read(reader, offset) : EdgeListLines.Read(reader, offset);
        }
    }
}
