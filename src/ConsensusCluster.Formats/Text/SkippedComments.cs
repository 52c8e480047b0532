namespace ConsensusCluster.Formats;

/// <summary>Notices comments that may have been meant as rows, such as those of a vertex named <c>#news</c>.</summary>
internal sealed class SkippedComments
{
    private readonly Lock gate = new();
    private long count, firstLine = long.MaxValue;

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
            lock (gate)
            {
                (count, firstLine) = (count + 1, Math.Min(firstLine, number));
            }
        }

        return true;
    }

    public void Report(string file, List<string> notes)
    {
        if (count > 0)
        {
            notes.Add($"{file}:{firstLine}: skipped {Wording.Count(count, "comment")} among the rows; a name that starts with # or % needs quotes");
        }
    }
}
