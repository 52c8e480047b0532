using System.Runtime.InteropServices;

namespace ConsensusCluster.Formats;

/// <summary>
/// Reads one label a line, in vertex order, with or without a header; a Pajek .clu file is such a list. A reader serves
/// one thread and keeps its buffers from file to file.
/// </summary>
internal sealed class LabelListReader(InputRequest request)
{
    private readonly KnownLines knownLines = new();
    private readonly List<int> codes = [];

    public PartitionFile Read(TextInput input, Sample split, ColumnChoice choice, List<string> notes)
    {
        Sample sample = split.Rows.TrueForAll(row => row.Count == 1) ? split : new Sample(split.Lines, Fields.None);
        SampleRow? star = sample.Rows.Take(2).FirstOrDefault(row => row[0].StartsWith("*Vertices", StringComparison.OrdinalIgnoreCase));
        (SampleRow? header, int first, List<string> doubts) = star is null ? TableHeader.Find(sample, request, input.Name) : new(star, 0, []);
        notes.AddRange(doubts);
        string name = star is null && header is not null ? header[0] : "";
        if (name.Length > 0 && !choice.IsEmpty)
        {
            choice.Pick(input.Name, [name], notes);
        }

        input.SkipLines(header?.Line ?? (first > 0 ? sample.Rows[first - 1].Line : sample.Rows.Count > 0 && sample.Comment.Length > 0 ? sample.Rows[0].Line - 1 : 0));
        PartitionFile file = ReadLabels(input, name, choice.IsEmpty && request.PartitionFormat == PartitionFormat.Auto, notes);
        if (star is null)
        {
            return file;
        }

        string[] words = star[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        return words.Length >= 2 && Numbers.TryParseCount(Token.Encode(words[1]), out long promised) && promised == file.RowCount
            ? file with { BlankRows = [], SingletonIds = null, Reading = "read as Pajek's list of labels" }
            : throw new InputException(input.Name, star.Line,
                $"the header is {Wording.Quote(star[0])}, but the file has {Wording.Count(file.RowCount, "label")}");
    }

    private PartitionFile ReadLabels(TextInput input, string name, bool isGuessed, List<string> notes)
    {
        codes.Clear();
        knownLines.Reset(input.Length);
        var column = new LabelColumn(input.Name, name, request.MissingLabels, codes);
        var fields = new Fields(Fields.None);
        var comments = new SkippedComments();

        // Until a line repeats, the values may also be ids.
        var ids = new IdCodes();
        List<int>? idCodes = [];
        List<int> blankRows = [];
        while (true)
        {
            if (knownLines.Read(input, codes))
            {
                idCodes = null;
            }

            if (!input.TryReadLine(out ReadOnlySpan<byte> line))
            {
                break;
            }

            long number = input.Line;
            if (Token.Trim(line).IsEmpty)
            {
                blankRows.Add(codes.Count);
            }
            else if (Token.IsMissing(Token.Trim(line)) || !comments.Skips(line, number))
            {
                fields.SplitRecord(input, line);
                int code = column.Add(fields[0], number);
                knownLines.Add(input.Line == number ? line : [], code);
                idCodes = codes is [.., int previous, _] && previous == code ? null : idCodes;
                idCodes?.Add(ids.Add(fields[0]));
            }
        }

        comments.Report(input.Name, notes);
        ColumnProfile labels = codes.Count > 0 ? column.Finish() : throw new InputException(input.Name, "the file lists no vertices");
        if (isGuessed && labels.Kind == LabelKind.Decimal)
        {
            new ColumnAudit(input.Name, [labels]).CheckRuns();
        }

        bool mayBeIds = idCodes is not null && labels.Partition.CommunityCount == codes.Count;
        return new PartitionFile(input.Name, null, [labels.Labels])
        {
            MissingCount = labels.Missing,
            SingletonIds = mayBeIds ? IdList.TryCreate(CollectionsMarshal.AsSpan(idCodes), ids, out _) : null,
            BlankRows = request.MissingLabels == MissingLabels.Error ? [] : blankRows,
            Reading = "read as one label a line; --partition-format or --table-header changes that",
        };
    }
}
