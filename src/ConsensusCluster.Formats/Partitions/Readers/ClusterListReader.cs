using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Reads files of one community a line. A reader serves one thread and keeps its buffers from file to file.
/// </summary>
internal sealed class ClusterListReader
{
    private const int ProbeBytes = 4096;
    private const string Reading = "read as one cluster a line, which --partition-format changes";

    private int[] members = new int[1024], labels = [];
    private int count;

    // Where each line's members end.
    private readonly List<int> lineEnds = [];

    /// <summary>
    /// A quick test for the usual case: the text starts with plain numbers, none twice, and is not one or two columns.
    /// </summary>
    public static bool IsEvident(ReadOnlySpan<byte> head)
    {
        Span<int> seen = stackalloc int[2 * ProbeBytes];
        int onLine = 0, widest = 0, singles = 0, limit = Math.Min(head.Length - Numbers.Lookahead, ProbeBytes);
        for (int at = 0; at < limit; at++)
        {
            int length = Numbers.ScanInteger(head, at, out int number), slot = (int)(((uint)number * 2654435761) >> 19);
            for (; length > 0 && seen[slot] != 0; slot = (slot + 1) % seen.Length)
            {
                if (seen[slot] == number + 1)
                {
                    return false;
                }
            }

            if (length > 0)
            {
                seen[slot] = number + 1;
                widest = Math.Max(widest, ++onLine);
            }

            at += length;
            singles += head[at] == '\n' && onLine == 1 ? 1 : 0;
            onLine = head[at] == '\n' ? 0 : onLine;
            if (head[at] is not ((byte)' ' or (byte)'\n'))
            {
                return false;
            }
        }

        return limit > 256
            && (widest > 2 || (widest == 2 ? singles > 1 : head.IndexOf(" 1"u8) >= 0 && head.IndexOf((byte)'#') < 0));
    }

    public PartitionFile Read(TextInput input, ClusterListLayout layout, List<Finding> findings)
    {
        byte separator = layout.Separator;
        var codes = new IdCodes();
        var fields = new Fields(separator);
        var comments = new SkippedComments();
        count = 0;
        lineEnds.Clear();
        lineEnds.AddRange(new int[input.Line]);
        while (input.TryReadLine(out ReadOnlySpan<byte> line))
        {
            int before = count;
            ReadOnlySpan<byte> rest = separator == Fields.Whitespace ? AddPlainNumbers(line) : line;
            if (!rest.IsEmpty && !comments.Skips(rest, input.Line))
            {
                if (!fields.Split(rest))
                {
                    count = before;
                    fields.SplitRecord(input, line);
                }

                AddFields(fields, codes, input);
            }

            // A name in quotes may take several lines, of which the first gets the members.
            while (lineEnds.Count < input.Line)
            {
                lineEnds.Add(count);
            }
        }

        comments.Report(input.Name, findings);
        if (count == 0)
        {
            throw new InputException(input.Name, "the file lists no vertices");
        }

        if (labels.Length < count)
        {
            labels = new int[count];
        }

        IdList ids = TryLabelRange(0) ?? TryLabelRange(1) ?? LabelInFileOrder(input.Name, codes);
        var partition = Partition.FromLabels(labels.AsSpan(0, count));

        // Only a message or a label needs the lines, and only then are the partition's labels spelled out.
        int[] firstRows = new int[lineEnds.Count];
        for (int line = 0, start = 0; line < lineEnds.Count; start = lineEnds[line++])
        {
            firstRows[line] = start < lineEnds[line] ? ids.PositionOf(members[start]) : -1;
        }

        var places = new Lazy<Dictionary<int, (int Index, int Line)>>(() => Enumerable.Range(0, firstRows.Length)
            .Where(line => firstRows[line] >= 0).Index().ToDictionary(place => partition[firstRows[place.Item]]));
        return new PartitionFile(input.Name, ids, [new NamedPartition("", partition)])
        {
            IsTable = false,
            LabelOf = row => $"{places.Value[partition[row]].Index}",
            LineOf = row => places.Value[partition[row]].Line + 1,
            Reading = Reading,
        };
    }

    /// <summary>Takes numbers off the front of a line while they are plain, and returns the rest.</summary>
    private ReadOnlySpan<byte> AddPlainNumbers(ReadOnlySpan<byte> line)
    {
        Reserve((line.Length / 2) + 1);
        int[] target = members;
        int at = 0, used = count;
        while (at <= line.Length - Numbers.Lookahead)
        {
            int length = Numbers.ScanInteger(line, at, out int number);
            if (length == 0 || line[at + length] != ' ')
            {
                break;
            }

            target[used++] = number;
            at += length + 1;
        }

        count = used;
        return line[at..];
    }

    private void AddFields(Fields fields, IdCodes codes, TextInput input)
    {
        Reserve(fields.Count);
        for (int i = 0; i < fields.Count; i++)
        {
            if (!fields[i].IsEmpty)
            {
                members[count++] = codes.Add(fields[i]);
            }
        }

        if (count > Limits.Vertices)
        {
            throw input.Error($"there are more than the limit of {Words.Vertices(Limits.Vertices)}");
        }
    }

    private void Reserve(int more)
    {
        if (count + more > members.Length)
        {
            Array.Resize(ref members, Math.Max(count + more, (int)Math.Min(Array.MaxLength, 2L * members.Length)));
        }
    }

    /// <summary>
    /// Labels each vertex with its line, if the vertices are exactly the numbers from <paramref name="first"/> on.
    /// </summary>
    private IdList? TryLabelRange(int first)
    {
        Span<int> lineOfVertex = labels.AsSpan(0, count);
        lineOfVertex.Clear();
        for (int line = 0, start = 0; line < lineEnds.Count; start = lineEnds[line++])
        {
            foreach (int member in members.AsSpan(start, lineEnds[line] - start))
            {
                int vertex = member - first;
                if ((uint)vertex >= (uint)lineOfVertex.Length || lineOfVertex[vertex] != 0)
                {
                    return null;
                }

                lineOfVertex[vertex] = line + 1;
            }
        }

        return IdList.Range(first, count);
    }

    private IdList LabelInFileOrder(string file, IdCodes codes)
    {
        for (int line = 0, start = 0; line < lineEnds.Count; start = lineEnds[line++])
        {
            labels.AsSpan(start, lineEnds[line] - start).Fill(line + 1);
        }

        if (IdList.TryCreate(members.AsSpan(0, count), codes, out int repeat) is { } ids)
        {
            return ids;
        }

        int first = labels[Array.IndexOf(members, members[repeat])];
        throw new InputException(file, labels[repeat], $"vertex {codes.Quoted(members[repeat])} is listed twice, "
            + $"first on line {first}{(first == labels[repeat] ? "" : $", but {Wording.NoOverlap}")}; {Reading}");
    }
}
