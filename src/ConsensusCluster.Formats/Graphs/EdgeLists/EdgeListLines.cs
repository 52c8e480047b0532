using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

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
        return new EdgeListLines(offset, layout, new KnownVertices(ids ?? throw new InvalidDataException(), ""));
    }

    public override PartSummary ReadPart(TextInput text, EdgeSinks sinks, int threads)
    {
        KnownVertices known = Known.Unvisited();
        SkippedComments comments = EdgeListReader.ReadKnown(text, Layout, known, sinks, threads);
        return new() { Comments = comments.Count, FirstComment = comments.FirstLine, Seen = known.SeenBits() };
    }

    public override bool Conclude(string file, IReadOnlyList<PartSummary> parts, List<Finding> findings)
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

        comments.Report(file, findings);
        known.ReportUnseen(file, findings);
        return true;
    }

    public override void Write(BinaryWriter writer)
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
