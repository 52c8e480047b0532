using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Notices comments that may have been meant as rows, such as those of a vertex named <c>#news</c>.</summary>
internal sealed class SkippedComments
{
    private readonly Lock gate = new();

    public long Count { get; private set; }

    /// <summary>The line of the first, if there is one.</summary>
    public long FirstLine { get; private set; }

    /// <summary>Whether a line is a comment.</summary>
    public bool Skips(ReadOnlySpan<byte> line, long number)
    {
        line = Token.Trim(line);
        if (!Token.IsComment(line))
        {
            return false;
        }

        if (line.Length > 1 && (line[1] > 127 || char.IsAsciiLetterOrDigit((char)line[1])))
        {
            Add(1, number);
        }

        return true;
    }

    public void Add(long count, long firstLine)
    {
        lock (gate)
        {
            FirstLine = count > 0 && (Count == 0 || firstLine < FirstLine) ? firstLine : FirstLine;
            Count += count;
        }
    }

    public void Report(string file, List<Finding> findings)
    {
        if (Count > 0)
        {
            findings.Note($"{file}:{FirstLine}", "skipped_comments",
                $"skipped {Words.Count(Count, "comment")} among the rows; a name that starts with # or % needs quotes");
        }
    }
}
