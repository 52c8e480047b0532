namespace ConsensusCluster.Formats;

/// <summary>An edge as a line gives it.</summary>
internal readonly record struct RawEdge(int U, int V, float Weight);

/// <summary>
/// One thread's parser of lines that each hold an edge. Runs of plain lines (two numbers and perhaps a weight, with
/// single separators) take the fast path; any other line goes to <see cref="ParseNext"/>, which defines the format.
/// </summary>
/// <param name="separator">
/// What parts the fields of a plain line; a space also stands for a tab, and 0 turns the fast path off.
/// </param>
/// <param name="hasWeights">Whether a plain line has a third field.</param>
internal abstract class EdgeLineParser(byte separator, bool hasWeights)
{
    private readonly RawEdge[] batch = new RawEdge[512];

    public void ParseBlock(ReadOnlySpan<byte> lines, long line)
    {
        for (int at = 0; at < lines.Length;)
        {
            int count = separator == 0 ? 0 : ScanPlainLines(lines, ref at);
            AddPlain(batch, count, line);
            line += count;
            if (count < batch.Length)
            {
                at += ParseNext(lines[at..], ref line);
            }
        }
    }

    /// <summary>Takes the edges of consecutive lines.</summary>
    protected abstract void AddPlain(RawEdge[] batch, int count, long firstLine);

    /// <summary>Parses the first line or more, counts them, and returns their length.</summary>
    protected abstract int ParseNext(ReadOnlySpan<byte> lines, ref long line);

    private int ScanPlainLines(ReadOnlySpan<byte> text, ref int position)
    {
        RawEdge[] edges = batch;
        byte gap = separator, otherGap = gap == ' ' ? (byte)'\t' : gap;
        bool weighted = hasWeights;
        int count = 0, lineStart = position;
        while (count < edges.Length && lineStart < text.Length - (3 * Numbers.Lookahead))
        {
            int length = Numbers.ScanInteger(text, lineStart, out int u);
            int at = lineStart + length;
            if (length == 0 || (text[at] != gap && text[at] != otherGap))
            {
                break;
            }

            length = Numbers.ScanInteger(text, ++at, out int v);
            at += length;
            float weight = 1;
            if (weighted && length > 0)
            {
                if (text[at] != gap && text[at] != otherGap)
                {
                    break;
                }

                if (text[++at] == '1' && text[at + 1] <= ' ')
                {
                    at++;
                }
                else
                {
                    at += length = Numbers.ScanReal(text, at, (byte)'.', out float given);
                    weight = given;
                }
            }

            // A branch, so that the start of the next line need not wait for this byte.
            if (length == 0 || (text[at] != '\n' && (text[at++] != ' ' || text[at] != '\n')) || at + 1 == text.Length)
            {
                break;
            }

            edges[count++] = new RawEdge(u, v, weight);
            lineStart = at + 1;
        }

        position = lineStart;
        return count;
    }
}
