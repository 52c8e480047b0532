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
        SampleRow? star = sample.Rows.Take(2)
            .FirstOrDefault(row => row[0].StartsWith("*Vertices", StringComparison.OrdinalIgnoreCase));
        (SampleRow? header, int first, List<string> doubts) = star is null
            ? TableHeader.Find(sample, request, input.Name) : new(star, 0, []);
        notes.AddRange(doubts);
        string name = star is null && header is not null ? header[0] : "";
        if (name.Length > 0 && !choice.IsEmpty)
        {
            choice.Pick(input.Name, [name], notes);
        }

        input.SkipLines(header?.Line ?? (first > 0 ? sample.Rows[first - 1].Line : sample.Rows.Count > 0
            && sample.Comment.Length > 0 ? sample.Rows[0].Line - 1 : 0));
        PartitionFile file =
            ReadLabels(input, sample, name, choice.IsEmpty && request.PartitionFormat == PartitionFormat.Auto, notes);
        if (star is null)
        {
            return file;
        }

        string[] words = star[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        return words.Length >= 2 && Numbers.TryParseCount(Token.Encode(words[1]), out long promised)
            && promised == file.RowCount
            ? file with { BlankRows = [], SingletonIds = null, Reading = "read as Pajek's list of labels" }
            : throw new InputException(input.Name, star.Line,
                $"the header is {Wording.Quote(star[0])}, but the file has {Wording.Count(file.RowCount, "label")}");
    }

    private PartitionFile ReadLabels(TextInput input, Sample sample, string name, bool isGuessed, List<string> notes)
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
        ColumnProfile labels = codes.Count > 0
            ? column.Finish() : throw new InputException(input.Name, "the file lists no vertices");
        var audit = new ColumnAudit(input.Name, [labels], hasHeader: name.Length > 0);
        if (isGuessed && labels.Kind is LabelKind.Decimal or LabelKind.Lists)
        {
            audit.CheckRuns();
        }

        audit.AddNotes(notes);
        bool mayBeIds = idCodes is not null && labels.Partition.CommunityCount == codes.Count;
        if (isGuessed && labels.Rows >= ColumnProfile.ManyValues)
        {
            CheckLines(input, sample, labels, blankRows.Exists(row => row > 0 && row < codes.Count), notes);
        }

        return new PartitionFile(input.Name, null, [labels.Labels])
        {
            MissingCount = labels.Missing,
            LabelOf = column.LabelOf,
            SingletonIds = mayBeIds ? IdList.TryCreate(CollectionsMarshal.AsSpan(idCodes), ids, out _) : null,
            BlankRows = request.MissingLabels == MissingLabels.Error ? [] : blankRows,
            Reading = "read as one label a line; --partition-format or --table-header changes that",
        };
    }

    /// <summary>Refuses a list of which some lines, or all, are no labels.</summary>
    private void CheckLines(TextInput input, Sample sample, ColumnProfile labels, bool hasGaps, List<string> notes)
    {
        SampleRow first = sample.Rows[0];
        bool allDiffer = labels.Distinct == labels.Rows,
            hasNoHeader = labels.Name.Length == 0 && request.TableHeader is null;
        (long line, string? cause) =
            allDiffer && hasGaps ? (0,
                "its lines all differ and come in blocks, which seem to be clusters; put each cluster on one line")
            : allDiffer && sample.Rows.TrueForAll(row => row[0].AsSpan().ContainsAny(':', '='))
                && Sample.Distinct(sample.Rows.ConvertAll(row => row with { Cells = row[0].Split(':', '=') }),
                    1) < sample.Rows.Count / 2
                ? (first.Line,
                    "each line seems to hold a vertex and its label; separate them by a comma, a tab or a space")
            : hasNoHeader && first[0] == $"{codes.Count - 1}" && labels.Distinct < codes.Count / 2
                && codes.LastIndexOf(codes[0]) == 0
                ? (first.Line, StrayRows.Count)
            : hasNoHeader && labels.LoneWord == first[0] && HeaderWords.IsLabel(first[0])
                ? (first.Line, "this header comes again below, so the file seems to hold several runs; "
                    + "give each a file or a column")
            : labels.OddEnd > 0 && labels.LoneWord!.Any(char.IsAsciiDigit)
                && labels.LoneWord.AsSpan().ContainsAny(":= ")
                ? (input.Line, StrayRows.Refusal(labels))
            : (0L, (string?)null);
        if (cause is not null)
        {
            throw new InputException(input.Name, line, cause);
        }

        // pandas heads a Series without a name with 0.
        if (hasNoHeader && request.Graph is null && first[0] == "0" && labels.Partition.Codes.AloneCount == 1
            && codes.LastIndexOf(0) == 0)
        {
            notes.Add($"{input.Name}: took line {first.Line} ('0') as a vertex, which is alone; "
                + "--table-header yes reads it as a header");
        }
    }
}
