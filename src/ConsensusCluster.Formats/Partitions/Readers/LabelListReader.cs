using System.Runtime.InteropServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Reads one label a line, in vertex order, with or without a header; a Pajek .clu file is such a list. A reader serves
/// one thread and keeps its buffers from file to file.
/// </summary>
internal sealed class LabelListReader(InputRequest request)
{
    private readonly KnownLines knownLines = new();
    private readonly List<int> codes = [];

    public PartitionFile Read(TextInput input, LabelListLayout layout, List<Finding> findings)
    {
        codes.Clear();
        knownLines.Reset(input.Length);
        var column = new LabelColumn(input.Name, layout.Name, request, codes);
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
            else if (MissingWords.Include(Token.Trim(line)) || !comments.Skips(line, number))
            {
                fields.SplitRecord(input, line);
                int code = column.Add(fields[0], number);
                knownLines.Add(input.Line == number ? line : [], code);
                idCodes = codes is [.., int previous, _] && previous == code ? null : idCodes;
                idCodes?.Add(ids.Add(fields[0]));
            }
        }

        comments.Report(input.Name, findings);
        ColumnProfile labels = codes.Count > 0
            ? column.Finish() : throw new InputException(input.Name, "the file lists no vertices");
        bool mayBeIds = idCodes is not null && labels.Partition.CommunityCount == codes.Count;
        (int rows, long lastLine) = (codes.Count, input.Line);
        PartitionFile file = new PartitionFile(input.Name, null, []).With([labels]);
        return layout.Promise is { } promise ? AsPajek(file, promise) : file with
        {
            SingletonIds = mayBeIds ? IdList.TryCreate(CollectionsMarshal.AsSpan(idCodes), ids, out _) : null,
            BlankRows = request.MissingLabels == MissingLabels.Error ? [] : blankRows,
            LineOf = row => row == rows - 1 ? lastLine : 0,
            Reading = "read as one label a line, which --partition-format or --table-header changes",
        };
    }

    private static PartitionFile AsPajek(PartitionFile file, SampleRow promise) =>
        promise[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [_, string count, ..]
        && Numbers.TryParseCount(Token.Encode(count), out long promised) && promised == file.RowCount
            ? file with { Reading = "read as Pajek's list of labels" }
            : throw new InputException(file.Name, promise.Line,
                $"the header is {Wording.Quote(promise[0])}, but the file has {Words.Count(file.RowCount, "label")}");
}
