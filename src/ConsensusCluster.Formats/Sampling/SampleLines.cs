using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>The first lines of a text, before they are split. Taking them reads nothing.</summary>
internal sealed class SampleLines
{
    public const int FewestRows = 12;

    private const int UsualRows = 200, BytesPerRow = 328, MostBytes = 1 << 22;

    private readonly List<byte[]> content = [];

    public SampleLines(TextInput input, int rows = UsualRows)
    {
        int bytes = rows * BytesPerRow;
        FirstNumber = input.Line + 1;
        for (int at = 0; content.Count < rows && (at < bytes || content.Count < (at < MostBytes ? FewestRows : 1));)
        {
            ReadOnlySpan<byte> rest = input.Peek(at + 1)[at..];
            if (rest.IsEmpty)
            {
                IsWhole = true;
                break;
            }

            ReadOnlySpan<byte> line = rest[..rest.IndexOf((byte)'\n')], trimmed = Token.Trim(line);
            at += line.Length + 1;
            bool isComment = Token.IsComment(trimmed) && !MissingWords.Include(trimmed);
            bool isHint = content.Count == 0 && trimmed.Length == 5 && trimmed.StartsWith("sep="u8);
            All.Add((line[..Math.Min(line.Length, MostBytes)].ToArray(), !isComment && !isHint && !trimmed.IsEmpty));
            if (All[^1].StartsRow)
            {
                content.Add(All[^1].Text);
                LongestLine = Math.Max(LongestLine, line.Length);
                HaveQuotes |= content[^1].AsSpan().ContainsAny((byte)'"', (byte)'\'');
            }
            else if (isComment && content.Count == 0)
            {
                Comments.Add(Token.Decode(trimmed[1..]));
            }
        }
    }

    /// <summary>Every line. Blank lines and comments start no row, but may lie within a quoted field.</summary>
    public List<(byte[] Text, bool StartsRow)> All { get; } = [];

    public long FirstNumber { get; }

    /// <summary>Whether the text ends here.</summary>
    public bool IsWhole { get; }

    /// <summary>The comments above the first row, without their marks.</summary>
    public List<string> Comments { get; } = [];

    public int LongestLine { get; }

    public bool HaveQuotes { get; }

    public bool Contain(byte letter) => content.Exists(line => line.AsSpan().Contains(letter));

    /// <summary>Whether nearly all lines below the first have this byte at their end, and nowhere else.</summary>
    public bool MostEndIn(byte letter)
    {
        int first = content.Count > 1 ? 1 : 0, ending = 0;
        for (int i = first; i < content.Count; i++)
        {
            ReadOnlySpan<byte> line = Token.Trim(content[i]);
            ending += line.IndexOf(letter) == line.Length - 1 ? 1 : 0;
        }

        return ending > 0 && ending >= (int)(0.9 * (content.Count - first));
    }
}
