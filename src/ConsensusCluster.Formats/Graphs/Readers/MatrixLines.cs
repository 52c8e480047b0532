using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>The entries of a Matrix Market file.</summary>
internal sealed record MatrixLines(long Offset, long FirstLine, int Size, bool HasValues, long Entries)
    : EdgeLines(Offset, FirstLine)
{
    public override int VertexCount => Size;

    public static MatrixLines Read(BinaryReader reader, long offset) =>
        new(offset, 1, reader.ReadCount(Limits.Vertices), reader.ReadBoolean(), 0);

    public override PartSummary ReadPart(TextInput text, EdgeSinks sinks, int threads) =>
        new() { Entries = MatrixMarketReader.ReadEntries(text, Size, HasValues, sinks, threads) };

    public override bool Conclude(string file, IReadOnlyList<PartSummary> parts, List<Finding> findings) =>
        parts.Sum(part => part.Entries) == Entries;

    public override void Write(BinaryWriter writer)
    {
        writer.Write(Size);
        writer.Write(HasValues);
    }
}
