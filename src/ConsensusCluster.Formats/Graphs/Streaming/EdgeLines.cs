namespace ConsensusCluster.Formats;

/// <summary>
/// The part of a plain file in which each line is an edge, and all that is needed to read any run of it.
/// </summary>
/// <param name="Offset">The first byte.</param>
/// <param name="FirstLine">The number of the line that starts there.</param>
internal abstract record EdgeLines(long Offset, long FirstLine)
{
    /// <summary>The number of vertices that the lines may name.</summary>
    public abstract int VertexCount { get; }

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    /// <exception cref="InvalidDataException">It describes no such lines.</exception>
    public static EdgeLines Read(BinaryReader reader)
    {
        long offset = reader.ReadInt64();
        return reader.ReadBoolean() ? MatrixLines.Read(reader, offset) : EdgeListLines.Read(reader, offset);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Offset);
        writer.Write(this is MatrixLines);
        WriteLayout(writer);
    }

    /// <summary>Reads a run of the lines, counting them from 1.</summary>
    public abstract PartSummary ReadPart(TextInput text, EdgeSinks sinks, int threads);

    /// <summary>Adds the notes on all the parts together; false if together they are faulty.</summary>
    public abstract bool Conclude(string file, IReadOnlyList<PartSummary> parts, List<string> notes);

    protected abstract void WriteLayout(BinaryWriter writer);
}

/// <summary>The entries of a Matrix Market file.</summary>
internal sealed record MatrixLines(long Offset, long FirstLine, int Size, bool HasValues, long Entries)
    : EdgeLines(Offset, FirstLine)
{
    public override int VertexCount => Size;

    public static MatrixLines Read(BinaryReader reader, long offset) =>
        new(offset, 1, reader.ReadCount(Limits.Vertices), reader.ReadBoolean(), 0);

    public override PartSummary ReadPart(TextInput text, EdgeSinks sinks, int threads) =>
        new() { Entries = MatrixMarketReader.ReadEntries(text, Size, HasValues, sinks, threads) };

    public override bool Conclude(string file, IReadOnlyList<PartSummary> parts, List<string> notes) =>
        parts.Sum(part => part.Entries) == Entries;

    protected override void WriteLayout(BinaryWriter writer)
    {
        writer.Write(Size);
        writer.Write(HasValues);
    }
}

/// <summary>The rows of an edge list whose vertices are numbers.</summary>
internal sealed record EdgeListLines(long Offset, EdgeListLayout Layout, KnownVertices Known)
    : EdgeLines(Offset, Layout.FirstLine)
{
    public override int VertexCount => Known.Ids.Count;

    public static EdgeListLines Read(BinaryReader reader, long offset)
    {
        EdgeListLayout layout = EdgeListLayout.Read(reader);
        int count = reader.ReadCount(Limits.Vertices);
        IdList? ids = reader.ReadBoolean() ? IdList.Range(reader.ReadCount(int.MaxValue - count + 1L), count)
            : IdList.TryCreate(reader.ReadCounts(count, int.MaxValue), new IdCodes(), out _);
        return new EdgeListLines(offset, layout, new KnownVertices(ids ?? throw new InvalidDataException(), "", ""));
    }

    public override PartSummary ReadPart(TextInput text, EdgeSinks sinks, int threads)
    {
        KnownVertices known = Known.Unvisited();
        SkippedComments comments = EdgeListReader.ReadKnown(text, Layout, known, sinks, threads);
        return new PartSummary
        {
            Comments = comments.Count,
            FirstComment = comments.FirstLine,
            Seen = known.SeenBits()
        };
    }

    public override bool Conclude(string file, IReadOnlyList<PartSummary> parts, List<string> notes)
    {
        KnownVertices known = Known.Unvisited();
        var comments = new SkippedComments();
        long linesBefore = FirstLine - 1;
        foreach (PartSummary part in parts)
        {
            known.VisitAll(part.Seen);
            comments.Add(part.Comments, linesBefore + part.FirstComment);
            linesBefore += part.Lines;
        }

        comments.Report(file, notes);
        known.ReportUnseen(file, notes);
        return true;
    }

    protected override void WriteLayout(BinaryWriter writer)
    {
        IdList ids = Known.Ids;
        Layout.Write(writer);
        writer.Write(ids.Count);
        writer.Write(ids.RangeStart is not null);
        for (int position = 0; position < (ids.RangeStart is null ? ids.Count : 1); position++)
        {
            writer.Write(ids.CodeAt(position));
        }
    }
}
