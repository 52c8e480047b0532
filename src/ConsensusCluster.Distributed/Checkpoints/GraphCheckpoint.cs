using System.IO.Hashing;
using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// The file of a neighbour graph: the key, the recall, the findings as code, severity and text, and the graph (see
/// <see cref="GraphPacking"/>). Every later release must find it under the same key.
/// </summary>
internal static class GraphCheckpoint
{
    private static readonly CheckpointFormat Format = new("consensus graph", 1, "find the neighbours again");

    /// <summary>A hash of all that decides the graph, in hexadecimal.</summary>
    public static string Key(PointSet points, NeighbourOptions options)
    {
        string settings = FormattableString.Invariant($"{options.Neighbours} {options.Metric} {options.Seed}");
        return Convert.ToHexStringLower(
            XxHash128.Hash([.. Fingerprints.Of(points), .. Encoding.UTF8.GetBytes(settings)]));
    }

    public static NeighbourGraph Read(string file, string key) => Format.Read(file, (ref reader, _) =>
    {
        double recall = reader.ReadString() == key
            ? reader.ReadDouble()
            : throw new InvalidDataException("it is of other points");
        var findings = new Finding[reader.ReadCount(3)];
        foreach (ref Finding finding in findings.AsSpan())
        {
            (string code, bool warns, string text) = (reader.ReadString()!, reader.ReadBoolean(), reader.ReadString()!);
            finding = warns ? Finding.Warning(code, text) : Finding.Note(code, text);
        }

        return new NeighbourGraph(GraphPacking.Read(ref reader), recall, findings);
    });

    public static void Write(string file, string key, NeighbourGraph found) => Format.Write(file, (ref writer) =>
    {
        writer.Write(key);
        writer.Write(found.Recall);
        writer.Write(found.Findings.Count);
        foreach (Finding finding in found.Findings)
        {
            writer.Write(finding.Code);
            writer.Write(finding.Severity == Severity.Warning);
            writer.Write(finding.Text);
        }

        GraphPacking.Write(ref writer, found.Graph);
    });
}
