using System.Collections.Concurrent;

namespace ConsensusCluster.Formats;

/// <summary>
/// How one attempt at loading reads a first row that may be a header or a vertex. Only the graph and the other files
/// can
/// settle that, so where they disagree with an attempt, another is made.
/// </summary>
/// <param name="isHeader">The reading of every such row; null for whichever is likelier in each file.</param>
internal sealed class FirstRowDoubt(bool? isHeader)
{
    private readonly ConcurrentQueue<string> skippedIds = new();

    /// <summary>Whether any file had such a row.</summary>
    public bool Arose { get; private set; }

    public bool IsHeader(SampleRow row, bool likely)
    {
        Arose = true;
        if ((isHeader ?? likely) && row.Count > 1 && !Sample.IsWhole(row[0]))
        {
            skippedIds.Enqueue(row[0]);
        }

        return isHeader ?? likely;
    }

    /// <summary>Whether a row that was taken as a header starts with the id of a vertex after all.</summary>
    public bool SkippedVertexOf(IdList ids) => skippedIds.Any(id => ids.PositionOf(Token.Encode(id)) >= 0);
}
